/**
 * Telemetry and rule sets in a store. A reading, its verdict, its subject's totals and its ledger
 * entry change in one commit, so the ledger's order is the order of arrival. Not public API.
 */
@NullMarked
package dev.varve.telemetry.internal;

import org.jspecify.annotations.NullMarked;
