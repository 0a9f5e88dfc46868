/**
 * Lint rules that keep tenants' rows apart. A table with no tenant column gets one finding, not one
 * from each rule.
 */
@NullMarked
package dev.varve.contract.internal.tenancy;

import org.jspecify.annotations.NullMarked;
