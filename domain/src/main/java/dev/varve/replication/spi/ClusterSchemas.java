package dev.varve.replication.spi;

import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.node.EventBus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Compares the schemas that nodes have posted with a reference schema. Only the hash of the watched
 * tables is compared, never the version, which counts one node's own changes.
 */
public record ClusterSchemas(List<ClusterMember> members) {
  /** A node is silent once it has missed this many posts. */
  private static final int MISSED = 3;

  /** Whether a node's schema matches the reference. */
  public enum SchemaAgreement {
    /** The node that is asking. */
    CURRENT,
    MATCH,
    MISMATCH
  }

  /**
   * One node.
   *
   * @param report null if its post cannot be read
   * @param lastSeen null for a node that has never posted
   * @param differences what it has or lacks, in words
   */
  public record ClusterMember(
      String node,
      SchemaAgreement agreement,
      @Nullable SchemaReport report,
      @Nullable Instant lastSeen,
      boolean silent,
      List<String> differences) {}

  /**
   * Compares nodes with {@code own}, or without one with the schema that most of them have.
   *
   * @param table the only one to compare; null for all
   */
  public static ClusterSchemas of(
      @Nullable SchemaReport own,
      List<EventBus.NodePost> posts,
      Instant now,
      @Nullable String table) {
    SortedMap<String, Optional<SchemaReport>> reports = new TreeMap<>();
    Map<String, Instant> seen = new HashMap<>();
    for (EventBus.NodePost post : posts) {
      reports.put(post.node(), read(post));
      seen.put(post.node(), post.at().truncatedTo(ChronoUnit.MICROS));
    }
    if (own != null && !own.node().isEmpty()) {
      reports.put(own.node(), Optional.of(own));
    }
    SchemaReport reference = own != null ? own : commonest(reports.values());
    List<ClusterMember> members = new ArrayList<>();
    reports.forEach(
        (node, posted) -> {
          SchemaReport report = posted.orElse(null);
          Instant at = seen.get(node);
          List<String> differences =
              report == null || reference == null
                  ? List.of("has posted something that cannot be read")
                  : differences(reference, report, table);
          SchemaAgreement agreement =
              differences.isEmpty() ? SchemaAgreement.MATCH : SchemaAgreement.MISMATCH;
          boolean silent =
              at == null
                  || (report != null
                      && now.isAfter(at.plus(report.interval().multipliedBy(MISSED))));
          boolean current = own != null && node.equals(own.node());
          members.add(
              new ClusterMember(
                  node,
                  current ? SchemaAgreement.CURRENT : agreement,
                  report,
                  at,
                  silent,
                  differences));
        });
    return new ClusterSchemas(members);
  }

  /** Removes a node's posted schema, and returns whether there was one. */
  public static boolean forget(EventBus bus, String node) {
    boolean posted = bus.posts().stream().anyMatch(post -> post.node().equals(node));
    if (posted) {
      bus.withdraw(node);
    }
    return posted;
  }

  private static Optional<SchemaReport> read(EventBus.NodePost post) {
    try {
      return Optional.of(SchemaReport.parse(post.text()));
    } catch (InvalidValueException unreadable) {
      return Optional.empty();
    }
  }

  /** A tie goes to the lower hash. */
  private static @Nullable SchemaReport commonest(Collection<Optional<SchemaReport>> reports) {
    return reports.stream()
        .flatMap(Optional::stream)
        .collect(
            Collectors.groupingBy(SchemaReport::watchedHash, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .reduce((best, next) -> next.size() > best.size() ? next : best)
        .map(same -> same.get(0))
        .orElse(null);
  }

  private static List<String> differences(
      SchemaReport reference, SchemaReport other, @Nullable String only) {
    SortedMap<String, SchemaReport.TableReport> here = reference.watched();
    SortedMap<String, SchemaReport.TableReport> there = other.watched();
    List<String> found = new ArrayList<>();
    for (String table : union(here.keySet(), there.keySet())) {
      SchemaReport.TableReport ours = here.get(table);
      SchemaReport.TableReport theirs = there.get(table);
      if (only != null && !only.equals(table)) {
        continue;
      }
      if (ours == null || theirs == null) {
        found.add((ours == null ? "has table " : "lacks table ") + table);
      } else if (!ours.hash().equals(theirs.hash())) {
        List<String> columns = columns(table, ours.columns(), theirs.columns());
        found.addAll(
            columns.isEmpty()
                ? List.of("has another key, index or constraint in " + table)
                : columns);
      }
    }
    return found;
  }

  private static List<String> columns(
      String table, Map<String, String> ours, Map<String, String> theirs) {
    List<String> found = new ArrayList<>();
    for (String name : union(ours.keySet(), theirs.keySet())) {
      String column = table + "." + name;
      if (!theirs.containsKey(name)) {
        found.add("lacks column " + column + " (" + ours.get(name) + ")");
      } else if (!ours.containsKey(name)) {
        found.add("has column " + column + " (" + theirs.get(name) + ")");
      } else if (!Objects.equals(ours.get(name), theirs.get(name))) {
        found.add("has " + column + " as " + theirs.get(name) + ", not " + ours.get(name));
      }
    }
    return found;
  }

  private static Set<String> union(Set<String> left, Set<String> right) {
    Set<String> all = new TreeSet<>(left);
    all.addAll(right);
    return all;
  }

  public List<String> mismatched() {
    return names(member -> member.agreement == SchemaAgreement.MISMATCH);
  }

  public List<String> silent() {
    return names(ClusterMember::silent);
  }

  private List<String> names(Predicate<ClusterMember> which) {
    return members.stream().filter(which).map(ClusterMember::node).toList();
  }
}
