/**
 * Rollouts: a schema change to all tenants, stored as a job that any process continues. Progress is
 * saved only for tenants whose change the store has, so neither a kill nor a failover skips one.
 */
@NullMarked
package dev.varve.catalog.internal.fleet;

import org.jspecify.annotations.NullMarked;
