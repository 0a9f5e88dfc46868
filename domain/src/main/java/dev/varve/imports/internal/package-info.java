/**
 * Bringing in a database that exists already: its tables, their past and their rows, and comparing
 * it with the catalog. It uses only the public API of a tenant, so it works through a service too.
 */
@NullMarked
package dev.varve.imports.internal;

import org.jspecify.annotations.NullMarked;
