/**
 * Who may do what, for every protocol that the service speaks. The tenant comes from a verified
 * token and from nothing else. No framework is used here, so issuing a token starts none.
 */
@NullMarked
package dev.varve.app.access;

import org.jspecify.annotations.NullMarked;
