/**
 * {@link dev.varve.Varve} through a running service. The client has no domain logic: each call is
 * one gRPC request, and is retried only when that cannot apply it twice.
 */
@NullMarked
package dev.varve.client.internal;

import org.jspecify.annotations.NullMarked;
