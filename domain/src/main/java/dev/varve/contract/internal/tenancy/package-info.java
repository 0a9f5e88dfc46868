/** Rules that keep one tenant's rows from another's. A table with no tenant column is one fault. */
@NullMarked
package dev.varve.contract.internal.tenancy;

import org.jspecify.annotations.NullMarked;
