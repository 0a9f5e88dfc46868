package dev.varve.conformance.internal;

import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyAttributes;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** A jqwik hook that sets each property's seed, tries and shrinking: from the test class if it is a {@link Plan.Owner}, or else from the system properties {@code varve.seed} and {@code varve.tries}. */
public final class PlanHook implements AroundPropertyHook {
  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    Plan.Owner owner = context.testInstance() instanceof Plan.Owner instance ? instance : null;
    Plan plan =
        owner != null
            ? owner.plan()
            : new Plan(Long.getLong("varve.seed", 1), Integer.getInteger("varve.tries", 10), true);
    PropertyAttributes attributes = context.attributes();
    attributes.setSeed(Long.toString(plan.seed()));
    attributes.setShrinking(plan.shrink() ? ShrinkingMode.BOUNDED : ShrinkingMode.OFF);
    if (context.targetMethod().getParameterCount() > 0) {
      attributes.setTries(plan.tries());
    }
    PropertyExecutionResult result = property.execute();
    if (owner != null) {
      owner.finished(context.targetMethod().getName(), result);
    }
    return result;
  }
}
