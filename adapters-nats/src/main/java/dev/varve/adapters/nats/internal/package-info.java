/**
 * A JetStream stream and a key-value bucket as the bus between nodes. The server stores no read
 * position: each node keeps its position in its own SQLite file, and commits it with the rows.
 */
@NullMarked
package dev.varve.adapters.nats.internal;

import org.jspecify.annotations.NullMarked;
