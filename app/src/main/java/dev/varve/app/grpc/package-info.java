/**
 * The gRPC service. It only translates: every call passes the same gate and reaches the same domain
 * method as its HTTP route does.
 */
@NullMarked
package dev.varve.app.grpc;

import org.jspecify.annotations.NullMarked;
