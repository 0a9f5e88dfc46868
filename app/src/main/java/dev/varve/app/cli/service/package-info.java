/** {@code varve serve}, and the tokens for it. */
@NullMarked
package dev.varve.app.cli.service;

import org.jspecify.annotations.NullMarked;
