package org.sidestep.internal.kernel;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Loads the classes of one generated method, and keeps their bytecode. Threads may share it. */
public final class GeneratedClasses extends ClassLoader {
  private final Map<String, byte[]> files = new ConcurrentHashMap<>();

  public GeneratedClasses(ClassLoader parent) {
    super(parent);
  }

  /** Adds class files, by the names of their classes. */
  public void add(Map<String, byte[]> more) {
    files.putAll(more);
  }

  Map<String, byte[]> files() {
    return Collections.unmodifiableMap(files);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] file = files.get(name);
    if (file == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, file, 0, file.length);
  }
}
