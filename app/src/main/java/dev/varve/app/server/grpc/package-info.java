/**
 * The gRPC service. It only translates: every call has the same authorization, and reaches the same
 * domain method, as its HTTP route.
 */
@NullMarked
package dev.varve.app.server.grpc;

import org.jspecify.annotations.NullMarked;
