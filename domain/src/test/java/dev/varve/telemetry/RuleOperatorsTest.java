package dev.varve.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Re-evaluation compares reasonings, so a change to a sentence here needs a new evaluator version.
 */
class RuleOperatorsTest extends TelemetryFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'operator':'lte','metric':'v','value':30                | {'v':30.00}  | CLEAR | v is 30, which is at most 30
          'operator':'lt','metric':'v','value':30                 | {'v':30}     | FLAG  | v is 30, which is not below 30
          'operator':'gt','metric':'a.b','value':1e2              | {'a':{'b':100.000000000000000001}} | CLEAR | a.b is 100.000000000000000001, which is above 100
          'operator':'gte','metric':'a.b','value':1               | {'a.b':0}    | FLAG  | a.b is 0, which is not at least 1
          'operator':'lt','metric':'Deg C','value':1              | {'deg_c':0}  | CLEAR | Deg C is 0, which is below 1
          'operator':'eq','metric':'v','value':true               | {'v':false}  | FLAG  | v is false, which is not equal to true
          'operator':'eq','metric':'v','value':'on'               | {'v':'on'}   | CLEAR | v is 'on', which is equal to 'on'
          'operator':'eq','metric':'v','value':true               | {'v':1}      | DISCRETIONARY | v is 1, which is of the wrong type to be equal to true
          'operator':'lt','metric':'v','value':5                  | {'v':'4'}    | DISCRETIONARY | v is '4', which is of the wrong type to be below 5
          'operator':'lt','metric':'v','value':5,'unit':'C'       | {'v':{'value':4,'unit':'C'}} | CLEAR | v is 4, which is below 5
          'operator':'lt','metric':'v','value':5,'unit':'C'       | {'v':4}      | CLEAR | v is 4, which is below 5
          'operator':'lt','metric':'v.value','value':5,'unit':'C' | {'v':{'value':4,'unit':'F'}} | DISCRETIONARY | v.value is 4 in 'F', and the rule is in 'C'
          'operator':'range','metric':'v','min':6.0,'max':8.5     | {'v':8.5}    | CLEAR | v is 8.5, which is between 6 and 8.5
          'operator':'in_set','metric':'v','value':[1.0,'a']      | {'v':1}      | CLEAR | v is 1, which is in [1, 'a']
          'operator':'not_in_set','metric':'v','value':['a']      | {'v':'a'}    | FLAG  | v is 'a', which is not outside ['a']
          'operator':'exists','metric':'v'                        | {'v':[]}     | CLEAR | v is a list, which is present
          'operator':'exists','metric':'v'                        | {'v':null}   | NULL_UNMAPPED | the measurement has no v
          'operator':'window_count','seconds':60,'value':1        | {}           | CLEAR | the count over 60 s is 1, which is at most 1
          'operator':'window_avg','metric':'v','seconds':0.5,'op':'gt','value':2 | {'v':2} | FLAG | the mean of v over 0.5 s is 2 (2 / 1), which is not above 2
          'operator':'window_sum','metric':'v','seconds':9,'value':2 | {'v':'x'} | NULL_UNMAPPED | no record has a number for v over 9 s
          'operator':'window_sum','metric':'v','seconds':9,'value':2,'unit':'g' | {'v':{'value':1,'unit':'kg'}} | DISCRETIONARY | v over 9 s has a unit other than 'g' in 1 of 1 records
          'operator':'since_last','value_seconds':5               | {}           | NULL_UNMAPPED | there is no previous record
          'operator':'debounce','seconds':5                       | {}           | CLEAR | there is no previous record, so this one is past the debounce of 5 s
          'operator':'exists','metric':'v','requires_recent_within_seconds':5 | {'v':1} | NULL_STALE | there is no previous record, and the rule needs one within 5 s
          """)
  void judgesOneRecord(String predicate, String measurement, Verdict verdict, String reasoning) {
    load(predicate);
    Judgement judgement = telemetry.ingest(record("s", 0, measurement));
    assertThat(judgement.verdict()).isEqualTo(verdict);
    assertThat(judgement.reasoning()).isEqualTo(json(reasoning));
  }

  @Test
  void arithmeticIsExactDecimal() {
    load("'operator':'window_sum','metric':'v','seconds':60,'op':'eq','value':0.3");
    send(0, "0.1");
    assertThat(send(1, "0.2").reasoning())
        .isEqualTo("the sum of v over 60 s is 0.3 (n = 2), which is equal to 0.3");
  }

  @Test
  void aMeanIsComparedWithoutRounding() {
    load(
        "'operator':'window_avg','metric':'v','seconds':60,'op':'gt','value':0.33333333333333333333333333333333333333333");
    send(0, 0);
    send(1, 0);
    assertThat(send(2, 1).verdict()).isEqualTo(Verdict.CLEAR);
  }

  @Test
  void aWindowLeavesOutItsStartAndWhatIsLaterInTime() {
    load(sumOver(10));
    send(0, 1);
    send(1, 2);
    send(11, 4);
    assertThat(send(10, 8).reasoning()).contains("is 10 (n = 2)");
  }

  @Test
  void thePreviousRecordMayShareTheTimestampButIsNeverLater() {
    load("'operator':'since_last','value_seconds':5");
    send(100, 0);
    assertThat(send(50, 0).verdict()).isEqualTo(Verdict.NULL_UNMAPPED);
    assertThat(send(50, 0).reasoning())
        .isEqualTo("the previous record is 0 s old, which is not at least 5 s");
    assertThat(send(55, 0).verdict()).isEqualTo(Verdict.CLEAR);
  }

  @Test
  void freshnessMayStandOnTheRuleAndAnLlmRuleIsLeftToAPerson() {
    rules.load(
        json(
            "{'metadata':{'version':'1'},'tag_registry':{'Boiler  Room':'r'},"
                + "'rules':[{'id':'r','track':'llm','requires_recent_within_seconds':10,'predicate':'in prose'}]}"),
        true);
    assertThat(
            Stream.of(0, 10, 21)
                .map(second -> telemetry.ingest(record(" boiler\tROOM ", second, "{}")).verdict()))
        .containsExactly(Verdict.NULL_STALE, Verdict.DISCRETIONARY, Verdict.NULL_STALE);
    assertThat(telemetry.ingest(record("boilerroom", 0, "{}")).verdict())
        .isEqualTo(Verdict.NULL_UNMAPPED);
  }
}
