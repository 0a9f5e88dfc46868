/**
 * The store on FoundationDB, through its official binding and none of its retry loops. The native
 * client library is loaded when an {@code fdb:} URL is first opened, and not before.
 */
@NullMarked
package dev.varve.adapters.fdb;

import org.jspecify.annotations.NullMarked;
