/**
 * Bytes and text: JSON, hashes, ids, and the encodings of keys and values. Whatever is written here
 * is stored or hashed, so it must never change. Not public API.
 */
@NullMarked
package dev.varve.encoding.internal;

import org.jspecify.annotations.NullMarked;
