/**
 * The ports of a node, which replicates an application's SQLite tables: the SQLite file, and the
 * event stream shared with other nodes. The replication logic is in the domain.
 */
@NullMarked
package dev.varve.ports.spi.node;

import org.jspecify.annotations.NullMarked;
