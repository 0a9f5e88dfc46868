/**
 * The store port: an ordered, transactional key-value store. Every feature is built on it, and it
 * knows nothing of any feature. A backend implements {@link dev.varve.ports.store.Store} and {@link
 * dev.varve.ports.store.StoreProvider}; {@link dev.varve.ports.store.WriteBuffer} does the rest.
 *
 * <p>Byte arrays cross this port without being copied. Neither side changes one afterwards.
 */
@NullMarked
package dev.varve.ports.store;

import org.jspecify.annotations.NullMarked;
