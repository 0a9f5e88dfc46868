/**
 * A tenant's record, settings, quotas and request rate. A quota refuses only growth, so a tenant
 * can always delete its way back under it. Not public API.
 */
@NullMarked
package dev.varve.tenancy.internal;

import org.jspecify.annotations.NullMarked;
