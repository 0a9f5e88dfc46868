package dev.varve.conformance;

import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.opentest4j.TestAbortedException;

/**
 * Skips a property when an assumption in {@link StoreConformance#url} fails. Anywhere else, jqwik
 * reports a failed assumption as an error or as a rejected case.
 */
final class SkipWithoutDatabase implements SkipExecutionHook {
  @Override
  public SkipResult shouldBeSkipped(LifecycleContext context) {
    if (context instanceof PropertyLifecycleContext property
        && property.testInstance() instanceof StoreConformance suite) {
      try {
        suite.findDatabase();
      } catch (TestAbortedException absent) {
        return SkipResult.skip(absent.getMessage());
      } catch (RuntimeException | AssertionError broken) {
        // The property's own call of findDatabase reports it, as that property's failure.
      }
    }
    return SkipResult.doNotSkip();
  }
}
