/**
 * {@link dev.varve.Varve} through a running service. It holds no rule: each call is one request,
 * and is sent again only when that cannot apply it twice.
 */
@NullMarked
package dev.varve.client.internal;

import org.jspecify.annotations.NullMarked;
