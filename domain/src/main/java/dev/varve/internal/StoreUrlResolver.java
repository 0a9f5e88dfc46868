package dev.varve.internal;

import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.spi.Connector;
import dev.varve.storage.internal.StoreFailures;
import java.util.ServiceLoader;

/** Resolves a URL to the store adapter that opens it, or to the gRPC client for a service URL. */
public final class StoreUrlResolver {
  private StoreUrlResolver() {}

  public static boolean isService(String url) {
    return url.matches("(?is)grpcs?:.*");
  }

  public static Connector connector(String url) {
    return ServiceLoader.load(Connector.class, Connector.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                Errors.invalid(
                    "reach the service " + StoreUrl.redact(url),
                    "the client is not on the class path",
                    "Add dev.varve:varve-client as a dependency"));
  }

  public static Store open(String text) {
    String what = "open the store " + StoreUrl.redact(text);
    try {
      StoreUrl url = StoreUrl.parse(text);
      return StoreProvider.find(url)
          .orElseThrow(
              () ->
                  Errors.invalid(
                      what,
                      "no adapter on the class path serves " + url.scheme() + ":",
                      "Use sqlite:, postgresql: or fdb:, with that adapter as a dependency"))
          .open(url);
    } catch (IllegalArgumentException malformed) {
      throw Errors.invalid(
          what,
          String.valueOf(malformed.getMessage()),
          text.matches("(?is)(jdbc:)?postgres(ql)?:.*")
              ? "Check the URL, and any PG variables in the environment"
              : "Give a URL such as sqlite:varve.db");
    } catch (StoreException failure) {
      throw StoreFailures.translate(failure);
    }
  }
}
