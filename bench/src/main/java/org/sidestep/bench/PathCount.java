package org.sidestep.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The work on the paths through a generated method, read from its bytecode. Paths that return false
 * are left out, and the methods of the other generated classes count as part of their caller.
 *
 * @param operations additions, subtractions, products, quotients and negations of doubles
 * @param calls of methods that were not generated
 * @param branches the most conditional jumps on any path
 * @param choices the most of those that choose between two paths; the rest only lead to false
 * @param callees the names of those methods
 */
record PathCount(
    CountRange operations, CountRange calls, int branches, int choices, SortedSet<String> callees) {
  private static final PathCount NOTHING = of(0, 0, 0);

  /** The fewest and the most on any path. */
  record CountRange(int least, int most) {
    CountRange plus(CountRange other) {
      return new CountRange(least + other.least, most + other.most);
    }

    CountRange or(CountRange other) {
      return new CountRange(Math.min(least, other.least), Math.max(most, other.most));
    }

    @Override
    public String toString() {
      return least == most ? String.valueOf(most) : least + " to " + most;
    }
  }

  private record Instruction(int opcode, PathCount work, @Nullable Label target) {}

  private static PathCount of(int operations, int calls, int branches, String... callees) {
    return new PathCount(
        new CountRange(operations, operations),
        new CountRange(calls, calls),
        branches,
        0,
        new TreeSet<>(List.of(callees)));
  }

  /**
   * Counts the one method of a name in a class.
   *
   * @param classes the class files, by name
   * @throws IllegalStateException if the method has a loop or a switch, which no generated law has
   */
  static PathCount read(Map<String, byte[]> classes, String owner, String method) {
    InstructionList code = new InstructionList(classes);
    new ClassReader(Objects.requireNonNull(classes.get(owner), owner))
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public @Nullable MethodVisitor visitMethod(
                  int access, String name, String type, String signature, String[] exceptions) {
                return name.equals(method) ? code : null;
              }
            },
            ClassReader.SKIP_DEBUG);
    return code.count();
  }

  private PathCount then(PathCount next) {
    return new PathCount(
        operations.plus(next.operations),
        calls.plus(next.calls),
        branches + next.branches,
        choices + next.choices,
        withCallees(next));
  }

  /** A choice between this and another. */
  private PathCount or(PathCount other) {
    return new PathCount(
        operations.or(other.operations),
        calls.or(other.calls),
        Math.max(branches, other.branches),
        1 + Math.max(choices, other.choices),
        withCallees(other));
  }

  private SortedSet<String> withCallees(PathCount other) {
    SortedSet<String> both = new TreeSet<>(callees);
    both.addAll(other.callees);
    return both;
  }

  /** The instructions of one method that do counted work or choose the path. */
  private static final class InstructionList extends MethodVisitor {
    private final Map<String, byte[]> classes;
    private final List<Instruction> code = new ArrayList<>();
    private final Map<Label, Integer> places = new HashMap<>();

    InstructionList(Map<String, byte[]> classes) {
      super(Opcodes.ASM9);
      this.classes = classes;
    }

    @Override
    public void visitInsn(int opcode) {
      boolean arithmetic =
          switch (opcode) {
            case Opcodes.DADD, Opcodes.DSUB, Opcodes.DMUL, Opcodes.DDIV, Opcodes.DNEG -> true;
            default -> false;
          };
      code.add(new Instruction(opcode, arithmetic ? of(1, 0, 0) : NOTHING, null));
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
      code.add(new Instruction(opcode, NOTHING, null));
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      PathCount work = classes.containsKey(owner) ? read(classes, owner, name) : of(0, 1, 0, name);
      code.add(new Instruction(opcode, work, null));
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (places.containsKey(target)) {
        throw new IllegalStateException("a method with a loop has no fixed count");
      }
      code.add(new Instruction(opcode, opcode == Opcodes.GOTO ? NOTHING : of(0, 0, 1), target));
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
      throw new IllegalStateException("a switch is not counted");
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
      throw new IllegalStateException("a switch is not counted");
    }

    @Override
    public void visitLabel(Label label) {
      places.put(label, code.size());
    }

    /** Whether false is returned, or stored in a law's one flag, which says that it is valid. */
    private boolean isFalse(int i) {
      int next = i + 1 < code.size() ? code.get(i + 1).opcode() : Opcodes.NOP;
      return code.get(i).opcode() == Opcodes.ICONST_0
          && (next == Opcodes.IRETURN || next == Opcodes.ISTORE || next == Opcodes.GOTO);
    }

    /** Every jump is forward, so one backward pass finds the work from each instruction on. */
    PathCount count() {
      @Nullable PathCount[] from = new PathCount[code.size() + 1];
      for (int i = code.size() - 1; i >= 0; i--) {
        Instruction step = code.get(i);
        if (isFalse(i)) {
          continue;
        }
        if (step.opcode() >= Opcodes.IRETURN && step.opcode() <= Opcodes.RETURN) {
          from[i] = NOTHING;
          continue;
        }
        PathCount rest = step.opcode() == Opcodes.GOTO ? null : from[i + 1];
        PathCount jump =
            step.target() == null ? null : from[Objects.requireNonNull(places.get(step.target()))];
        rest = rest == null ? jump : jump == null ? rest : rest.or(jump);
        from[i] = rest == null ? null : step.work().then(rest);
      }
      return Objects.requireNonNull(from[0], "no path gives an input");
    }
  }
}
