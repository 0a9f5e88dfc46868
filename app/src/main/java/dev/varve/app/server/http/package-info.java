/**
 * The HTTP service, and the only user of Micronaut. A route runs off the event loop, starts by
 * passing the gate, and answers with the shapes that the command line prints or with a problem.
 */
@NullMarked
package dev.varve.app.server.http;

import org.jspecify.annotations.NullMarked;
