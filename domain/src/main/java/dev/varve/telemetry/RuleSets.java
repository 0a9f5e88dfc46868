package dev.varve.telemetry;

import dev.varve.paging.Page;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tenant's sets of telemetry rules, and the keys that may sign them. Every version is kept. */
public interface RuleSets {
  /**
   * Makes a rule set active, in place of the one before. An earlier version may be loaded again.
   * Subjects whose rule now sums another metric have their buffered readings summed before this
   * returns.
   *
   * @param json the text of the file
   * @param allowUnsigned lets in a file that has no signature, but never one with a wrong one
   * @throws dev.varve.error.VarveException {@code invalid_argument} if a rule is malformed or the
   *     signature is absent or wrong, {@code permission_denied} if its key is not trusted, and
   *     {@code already_exists} if the version is known with other content
   */
  RuleSetInfo load(String json, boolean allowUnsigned);

  /** Loads a signed rule set. */
  default RuleSetInfo load(String json) {
    return load(json, false);
  }

  /** One page of the versions by name, from the start if {@code cursor} is null. */
  Page<RuleSetInfo> page(@Nullable String cursor);

  /** Every version by name, fetched as the stream is read. */
  default Stream<RuleSetInfo> list() {
    return Page.stream(page(null), this::page);
  }

  /** The active version; empty if none was ever loaded. */
  Optional<RuleSetInfo> active();

  /** The exact text that a rule set's hash and signature cover. Throws {@code not_found}. */
  String content(String versionOrHash);

  /** Accepts this key's signatures from now on. */
  TrustedKey trust(String publicKeyPem);

  /** Stops accepting a key's signatures. What it signed before stays loaded. */
  TrustedKey distrust(String publicKeyPem);

  List<TrustedKey> trustedKeys();
}
