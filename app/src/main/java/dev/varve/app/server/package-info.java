/**
 * The Micronaut application that serves a store. It never imports the command line, which uses it
 * only to start a server and to issue tokens.
 */
@NullMarked
package dev.varve.app.server;

import org.jspecify.annotations.NullMarked;
