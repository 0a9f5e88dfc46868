/** What the embedded API and the remote one share. No promise covers it. */
@NullMarked
package dev.varve.internal;

import org.jspecify.annotations.NullMarked;
