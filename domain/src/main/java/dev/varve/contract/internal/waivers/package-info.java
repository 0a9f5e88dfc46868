/** Comments that excuse a finding, and the rules that keep them honest. */
@NullMarked
package dev.varve.contract.internal.waivers;

import org.jspecify.annotations.NullMarked;
