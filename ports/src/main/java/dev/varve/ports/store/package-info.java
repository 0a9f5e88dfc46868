/**
 * The store port: an ordered, transactional key-value store. It carries every feature, and holds no
 * rule of any. A backend implements {@link dev.varve.ports.store.Store} and {@link
 * dev.varve.ports.store.StoreProvider}; {@link dev.varve.ports.store.WriteBuffer} does the rest.
 *
 * <p>Byte arrays cross this port without being copied. Neither side changes one afterwards.
 */
@NullMarked
package dev.varve.ports.store;

import org.jspecify.annotations.NullMarked;
