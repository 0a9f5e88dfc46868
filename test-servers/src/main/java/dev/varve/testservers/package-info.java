/**
 * Real servers for tests, on loopback. A shared one starts when it is first asked for and stops
 * with the JVM. It may be someone's own server, so a test keeps to a prefix and cleans up.
 */
@NullMarked
package dev.varve.testservers;

import org.jspecify.annotations.NullMarked;
