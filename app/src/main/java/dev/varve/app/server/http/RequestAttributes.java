package dev.varve.app.server.http;

/**
 * The names of the request attributes that filters set, such as the tenant. A route takes each as a
 * {@code @RequestAttribute} of that name.
 */
final class RequestAttributes {
  /** The token's {@link dev.varve.Tenant}, for a route with a tenant's scope. */
  static final String TENANT = "tenant";

  /** The {@link dev.varve.Varve} that acts as the admin, for a route with an admin's scope. */
  static final String VARVE = "varve";

  /** The {@link dev.varve.app.server.auth.VerifiedToken}, for a route that any token may call. */
  static final String TOKEN = "token";

  /**
   * The {@link Preconditions}. A route that writes and takes them must check them as it commits.
   */
  static final String CONDITIONS = "conditions";

  /** The {@link SchemaPin}. */
  static final String PIN = "pin";

  /** The {@link RowKey}. */
  static final String KEY = "key";

  /** The {@link RequestTarget}, for {@link QueryValueBinder}. */
  static final String TARGET = "target";

  private RequestAttributes() {}
}
