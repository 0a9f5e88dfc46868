/**
 * The whole keyspace, and access to the store that is confined to one tenant. Every stored key
 * belongs to a family of {@link dev.varve.storage.internal.Keyspace}, and a view of one tenant
 * cannot read or write the keys of another.
 */
@NullMarked
package dev.varve.storage.internal;

import org.jspecify.annotations.NullMarked;
