/** Tenants. Each has its own tables, rows and ledger, and no call reaches another's. */
@NullMarked
package dev.varve.tenancy;

import org.jspecify.annotations.NullMarked;
