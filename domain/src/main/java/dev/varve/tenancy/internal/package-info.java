/**
 * The keyspace, and the handles through which the domain reaches it. A {@link
 * dev.varve.storage.internal.TypedKey} names no tenant and a handle is made for one, so code that
 * holds a handle cannot build another tenant's key. Not public API.
 */
@NullMarked
package dev.varve.tenancy.internal;

import org.jspecify.annotations.NullMarked;
