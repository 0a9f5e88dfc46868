package dev.varve.benchmarks.shop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A {@link VarveShop} on the released build. Its classes have the same names as the current ones,
 * so the shop is loaded again with them, in a class loader of its own.
 */
public final class ReleasedShop implements ShopStorage {
  private static final Map<Path, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  private final Object shop;
  private final Method put;
  private final Constructor<?> newOrder;

  /** On a new store with these tenants. {@code jar} is the release's {@code varve.jar}. */
  public ReleasedShop(Path jar, String url, List<String> tenants)
      throws ReflectiveOperationException {
    ClassLoader loader = LOADERS.computeIfAbsent(jar, ReleasedShop::loader);
    Class<?> type = loader.loadClass(VarveShop.class.getName());
    Class<?> order = loader.loadClass(ShopOrder.class.getName());
    put = type.getMethod("put", String.class, order);
    newOrder = order.getConstructors()[0];
    // Backends are found as services, through the thread's loader.
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      shop = type.getMethod("create", String.class, List.class).invoke(null, url, tenants);
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  private static ClassLoader loader(Path jar) {
    try {
      URL shops = VarveShop.class.getProtectionDomain().getCodeSource().getLocation();
      return new URLClassLoader(
          new URL[] {jar.toRealPath().toUri().toURL(), shops},
          ClassLoader.getPlatformClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void put(String tenant, ShopOrder order) throws ReflectiveOperationException {
    put.invoke(
        shop,
        tenant,
        newOrder.newInstance(
            order.id(),
            order.customer(),
            order.status(),
            order.amount(),
            order.placedAt(),
            order.note()));
  }

  @Override
  public long checkedOrders(String tenant) throws ReflectiveOperationException {
    return (Long) shop.getClass().getMethod("checkedOrders", String.class).invoke(shop, tenant);
  }

  @Override
  public void close() {
    try {
      ((AutoCloseable) shop).close();
    } catch (Exception e) {
      throw new IllegalStateException("Cannot close the released store", e);
    }
  }
}
