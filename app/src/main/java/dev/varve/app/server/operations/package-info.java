/**
 * What the HTTP and gRPC servers share: worker threads, the TLS certificate, health checks, metrics
 * and the log. Nothing here puts a tenant's name in a metric label, or a token or a row's value in
 * a log line.
 */
@NullMarked
package dev.varve.app.server.operations;

import org.jspecify.annotations.NullMarked;
