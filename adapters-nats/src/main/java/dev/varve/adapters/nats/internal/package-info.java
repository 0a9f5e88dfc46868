/**
 * A JetStream stream and a key-value bucket as the bus between nodes. The server keeps no reader's
 * place: each node has that in its own file, where it commits with the rows.
 */
@NullMarked
package dev.varve.adapters.nats.internal;

import org.jspecify.annotations.NullMarked;
