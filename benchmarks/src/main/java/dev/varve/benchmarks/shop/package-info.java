/**
 * One small application, written on Varve and on each peer: orders, an index on their customer, and
 * a hash-chained audit trail for each tenant.
 */
@NullMarked
package dev.varve.benchmarks.shop;

import org.jspecify.annotations.NullMarked;
