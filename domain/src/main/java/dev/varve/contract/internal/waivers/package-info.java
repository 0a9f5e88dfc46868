/**
 * Waivers, which are SQL comments that suppress a lint finding, and the lint rules that check them.
 */
@NullMarked
package dev.varve.contract.internal.waivers;

import org.jspecify.annotations.NullMarked;
