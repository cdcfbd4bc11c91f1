package org.sidestep.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.sidestep.InputException;
import org.sidestep.control.Controller;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.model.Problem;
import org.sidestep.plugins.process.ProcessMethods;

/** Finds the methods: Sidestep's own, and the user's. */
public final class Plugins {
  /** How long one call of a plug-in may take, by default. */
  public static final int CALL_LIMIT_SECONDS = 10;

  private static final String SERVICE = "META-INF/services/" + Method.class.getName();
  private static final Pattern NAME = Pattern.compile("[^\\s,:]+");

  /** The methods that ship with Sidestep, those with a gain first. */
  private static final List<Method> SHIPPED =
      ServiceLoader.load(Method.class, Plugins.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(
              Comparator.comparing(
                      (Method method) ->
                          method.options().stream()
                              .noneMatch(option -> option.kind() == Option.Kind.GAIN))
                  .thenComparing(Method::name))
          .toList();

  private static final Map<Method, String> CODE = Collections.synchronizedMap(new WeakHashMap<>());

  private Plugins() {}

  /** The methods that ship with Sidestep. */
  public static List<Method> shipped() {
    return SHIPPED;
  }

  /** Text that changes whenever a plug-in's files or its limit do; empty for any other method. */
  public static String code(Method method) {
    return CODE.getOrDefault(method, "");
  }

  /** A method's index among those that ship with Sidestep; -1 for any other. */
  public static int place(Method method) {
    return SHIPPED.stream().map(Method::name).toList().indexOf(method.name());
  }

  /** As {@link #load(List, Duration)}, with the default limit. */
  public static List<Method> load(List<Path> plugins) throws IOException {
    return load(plugins, Duration.ofSeconds(CALL_LIMIT_SECONDS));
  }

  /**
   * The methods that ship with Sidestep, then each jar's, then those that run in other processes.
   *
   * @param callLimit how long one call of a plug-in may take before the method counts as hung
   */
  public static List<Method> load(List<Path> plugins, Duration callLimit) throws IOException {
    List<Method> methods = new ArrayList<>(SHIPPED);
    List<Path> jars = new ArrayList<>();
    List<Path> programs = new ArrayList<>();
    for (Path plugin : plugins.stream().distinct().toList()) {
      (ProcessMethods.accepts(plugin) ? programs : jars).add(plugin);
    }
    if (!jars.isEmpty()) {
      addJars(jars, methods, callLimit);
    }
    for (Path program : programs) {
      Method method = ProcessMethods.load(program, callLimit);
      add(method, program.toString(), methods);
      CODE.put(method, PluginFiles.digest(List.of(program), callLimit));
    }
    return methods;
  }

  private static void add(Method method, String source, List<Method> methods) {
    if (methods.stream().anyMatch(other -> other.name().equals(method.name()))) {
      throw new InputException(
          "the plug-in "
              + source
              + " is called '"
              + method.name()
              + "', which another method is already; rename it");
    }
    methods.add(method);
  }

  private static void addJars(List<Path> jars, List<Method> methods, Duration callLimit)
      throws IOException {
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      if (!Files.exists(jars.get(i))) {
        throw new InputException("--plugin " + jars.get(i) + ": no such file");
      }
      urls[i] = jars.get(i).toUri().toURL();
    }
    // It stays open: a controller may load more classes at any time until the program ends.
    ClassLoader loader = new URLClassLoader(urls, Plugins.class.getClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    Map<String, Path> homes = new LinkedHashMap<>();
    for (Path jar : jars) {
      providers(jar).forEach(provider -> homes.putIfAbsent(provider, jar));
    }
    Set<String> providers = new LinkedHashSet<>(homes.keySet());
    if (providers.isEmpty()) {
      throw new InputException(
          "--plugin " + jars.get(0) + " offers no method: name your class in its " + SERVICE);
    }
    // A jar that bundles Sidestep lists the built-in methods again.
    methods.forEach(method -> providers.remove(method.getClass().getName()));
    for (String provider : providers) {
      Method method =
          PluginGuard.orElse(
              () -> within(callLimit, () -> create(provider, loader)),
              fault ->
                  new UnloadableMethod(
                      provider.substring(
                          Math.max(provider.lastIndexOf('.'), provider.lastIndexOf('$')) + 1),
                      PluginGuard.describe(fault)));
      add(method, provider, methods);
      CallWatchdog.watch(method, callLimit);
      // A jar that offers no method is a library, which any method may use.
      CODE.put(
          method,
          PluginFiles.digest(
              jars.stream()
                  .filter(jar -> jar.equals(homes.get(provider)) || !homes.containsValue(jar))
                  .toList(),
              callLimit));
    }
  }

  /** ServiceLoader would stop at the first class that cannot be loaded, and not say whose it is. */
  private static List<String> providers(Path jar) throws IOException {
    byte[] list;
    if (Files.isDirectory(jar)) {
      list =
          Files.exists(jar.resolve(SERVICE))
              ? Files.readAllBytes(jar.resolve(SERVICE))
              : new byte[0];
    } else {
      try (JarFile file = new JarFile(jar.toFile())) {
        JarEntry entry = file.getJarEntry(SERVICE);
        list = entry == null ? new byte[0] : file.getInputStream(entry).readAllBytes();
      } catch (java.util.zip.ZipException e) {
        throw new InputException("--plugin " + jar + " is not a jar file");
      }
    }
    return new String(list, UTF_8)
        .lines()
        .map(line -> line.replaceFirst("#.*", "").strip())
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /** A constructor that hangs is left behind on its own thread. */
  private static Method within(Duration limit, Supplier<Method> creation) {
    CompletableFuture<Method> result =
        CompletableFuture.supplyAsync(
            creation,
            work -> {
              Thread thread = new Thread(work, "sidestep-plugin");
              thread.setDaemon(true);
              thread.start();
            });
    try {
      return result.orTimeout(limit.toNanos(), TimeUnit.NANOSECONDS).join();
    } catch (CompletionException e) {
      throw new InputException(
          e.getCause() instanceof TimeoutException
              ? "it did not start within " + Decimals.format(limit.toMillis() / 1e3) + " s"
              : PluginGuard.describe(Objects.requireNonNull(e.getCause())));
    }
  }

  private static Method create(String provider, ClassLoader loader) {
    Method method;
    try {
      method =
          Class.forName(provider, true, loader)
              .asSubclass(Method.class)
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new InputException(provider + " could not be made: " + PluginGuard.describe(e));
    }
    String name = method.name();
    if (!NAME.matcher(name).matches()) {
      throw new InputException("its name '" + name + "' must be one word, with no comma or colon");
    }
    return PluginGuard.orElse(
        () -> {
          Objects.requireNonNull(method.description(), "description() gave null");
          Objects.requireNonNull(method.enforcement(), "enforcement() gave null");
          Objects.requireNonNull(method.guarantees(), "guarantees() gave null");
          Objects.requireNonNull(method.needs(), "needs() gave null");
          Objects.requireNonNull(Options.of(method));
          boolean unused = method.isSlow() == method.isRandom();
          return method;
        },
        fault -> new UnloadableMethod(name, PluginGuard.describe(fault)));
  }

  /** Stands in for a plug-in that cannot even describe itself, so that it fails in its own row. */
  private record UnloadableMethod(String name, String fault) implements Method {
    @Override
    public String description() {
      return "A plug-in that could not be loaded: " + fault;
    }

    @Override
    public Controller controller(Problem problem, Options options) {
      throw new IllegalStateException("the plug-in could not be loaded: " + fault);
    }
  }
}
