/**
 * Reads, erases, expires and checks what {@code private} and {@code versions} tables store. A
 * version counts only while its ledger entry is kept, even if it has not been deleted yet.
 */
@NullMarked
package dev.varve.audit.internal;

import org.jspecify.annotations.NullMarked;
