/**
 * What a node needs: an application's own SQLite file, and a stream that it shares with other
 * nodes. Neither decides anything.
 */
@NullMarked
package dev.varve.ports.internal.node;

import org.jspecify.annotations.NullMarked;
