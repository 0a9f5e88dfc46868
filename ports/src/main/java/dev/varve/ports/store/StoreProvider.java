package dev.varve.ports.store;

import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;

/** Opens one kind of store. Found through {@link java.util.ServiceLoader} by a URL's scheme. */
public interface StoreProvider {
  /** The schemes that this provider serves, in lower case, such as {@code sqlite}. */
  Set<String> schemes();

  /**
   * Opens the store, and sets it up if this is its first use.
   *
   * @throws IllegalArgumentException if the URL is malformed
   * @throws StoreException if the store cannot be reached or is something else
   */
  Store open(StoreUrl url);

  /** Removes everything under the URL's prefix, log included, and nothing else. */
  void destroy(StoreUrl url);

  /** The provider on the class path that serves this URL. */
  static Optional<StoreProvider> find(StoreUrl url) {
    return ServiceLoader.load(StoreProvider.class, StoreProvider.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.schemes().contains(url.scheme()))
        .findFirst();
  }
}
