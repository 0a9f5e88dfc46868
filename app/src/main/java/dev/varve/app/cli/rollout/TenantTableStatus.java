package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.json.TableResponse;

/** A tenant's table with the number of its pending events. */
record TenantTableStatus(@JsonUnwrapped TableResponse table, long pending) {}
