package org.sidestep.internal.compile;

import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.codehaus.janino.util.ClassFile;
import org.sidestep.internal.kernel.GeneratedClasses;
import org.sidestep.internal.kernel.Scratch;

/** Turns generated source into a loaded class. */
final class Janino {
  /** HotSpot interprets any longer method. Every test that generates code checks this. */
  private static final int HUGE_METHOD_BYTES = 8000;

  private Janino() {}

  /**
   * Compiles a subclass.
   *
   * @param members its fields and methods, with a constructor {@code Generated(double[] p)}
   * @return that constructor
   */
  static <T> Constructor<? extends T> compile(
      Class<T> base, String members, JavaBody.Source source) {
    try {
      // One part at a time, since the syntax tree of them all may not fit in memory.
      GeneratedClasses classes = new GeneratedClasses(base.getClassLoader());
      for (String part : source.partClasses()) {
        classes.add(compileClass(part, classes).getBytecodes());
      }
      String main =
          "import %s;\npublic final class Generated extends %s {\n%s%s}\n"
              .formatted(Scratch.class.getName(), base.getName(), source.members(), members);
      classes.add(compileClass(main, classes).getBytecodes());
      return classes.loadClass("Generated").asSubclass(base).getConstructor(double[].class);
    } catch (CompileException | IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("generated code did not compile", e);
    }
  }

  static <T> T instantiate(Constructor<? extends T> constructor, double[] arguments) {
    try {
      return constructor.newInstance((Object) arguments.clone());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("generated code did not load", e);
    }
  }

  private static SimpleCompiler compileClass(String source, ClassLoader parent)
      throws CompileException, IOException {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(parent);
    compiler.cook(new StringReader(source));
    assert longestMethod(compiler) <= HUGE_METHOD_BYTES : "HotSpot would not compile this method";
    return compiler;
  }

  private static int longestMethod(SimpleCompiler compiler) {
    return Arrays.stream(compiler.getClassFiles())
        .flatMap(file -> file.methodInfos.stream())
        .flatMap(method -> Arrays.stream(method.getAttributes()))
        .mapToInt(attribute -> attribute instanceof ClassFile.CodeAttribute c ? c.code.length : 0)
        .max()
        .orElse(0);
  }
}
