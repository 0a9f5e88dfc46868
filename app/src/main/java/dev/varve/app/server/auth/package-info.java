/**
 * Authentication and authorization for both HTTP and gRPC. The tenant comes only from a verified
 * token. This package uses no framework, so issuing a token does not start one.
 */
@NullMarked
package dev.varve.app.server.auth;

import org.jspecify.annotations.NullMarked;
