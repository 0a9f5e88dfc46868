package dev.varve.compatibility;

import dev.varve.Varve;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;

/**
 * The gRPC server of this checkout, on an in-memory store. Its classes have the same names as the
 * released ones on the class path, so it runs in a class loader of its own.
 */
record CurrentServer(String url, AutoCloseable server) implements AutoCloseable {
  private static final ClassLoader LOADER =
      new URLClassLoader(
          new URL[] {url("../app/target/varve.jar"), url("../app/target/test-classes")},
          ClassLoader.getPlatformClassLoader());

  /** Starts a server that uses the clock, the randomness and the keys of these options. */
  static CurrentServer start(Varve.Builder released) {
    try {
      Class<?> varve = load("dev.varve.Varve");
      Object builder = varve.getMethod("builder").invoke(null);
      for (String option : List.of("time", "randomness", "signer")) {
        // A builder has no getters. The released one's fields will not change.
        Field field = Varve.Builder.class.getDeclaredField(option);
        field.setAccessible(true);
        Object value = field.get(released);
        if (value != null) {
          Class<?> port = load(field.getType().getName());
          builder
              .getClass()
              .getMethod(option, port)
              .invoke(builder, adapt(value, field.getType(), port));
        }
      }
      Object store = builder.getClass().getMethod("open", String.class).invoke(builder, "memory:");
      Object server =
          load("dev.varve.app.server.grpc.ConformanceServer")
              .getConstructor(varve)
              .newInstance(store);
      String url = (String) server.getClass().getMethod("url").invoke(server);
      return new CurrentServer(url, (AutoCloseable) server);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot start the current server", e);
    }
  }

  /** The current class with this name. */
  static Class<?> load(String name) throws ClassNotFoundException {
    return LOADER.loadClass(name);
  }

  /** Makes a released port implement the current interface. Both use only the JDK's types. */
  private static Object adapt(Object port, Class<?> released, Class<?> current) {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : released
                    .getMethod(method.getName(), method.getParameterTypes())
                    .invoke(port, arguments);
    return Proxy.newProxyInstance(LOADER, new Class<?>[] {current}, handler);
  }

  private static URL url(String path) {
    try {
      return Path.of(path).toRealPath().toUri().toURL();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws Exception {
    server.close();
  }
}
