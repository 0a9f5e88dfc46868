package dev.varve.conformance.internal;

import net.jqwik.api.lifecycle.PropertyExecutionResult;

/** The seed of a run, how many cases each property tries, and whether a failing one is shrunk. */
public record PropertySettings(long seed, int tries, boolean shrink) {
  /** A test class that supplies its own settings, and receives each property's result. */
  public interface SettingsProvider {
    PropertySettings plan();

    void finished(String property, PropertyExecutionResult result);
  }
}
