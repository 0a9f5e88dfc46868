/**
 * The HTTP service. A route declares its scopes, takes bound arguments, runs off the event loop,
 * and returns a record that the command line also prints. Filters and binders do the rest: see
 * {@link dev.varve.app.server.http.FilterOrder}. The Javadoc of a route is its description in
 * OpenAPI.
 */
@NullMarked
package dev.varve.app.server.http;

import org.jspecify.annotations.NullMarked;
