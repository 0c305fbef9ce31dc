#include "core/stress/runner.hpp"
#include "core/stress/scenario_file.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class ScenarioTest : public QObject {
    Q_OBJECT

    static Result<stress::Scenario> withStep(const std::string& lines) {
        return stress::parseScenario("version = 1\nname = \"A\"\n[[step]]\n" + lines);
    }

    static QStringList failedIn(const stress::Outcome& outcome) {
        QStringList keys;
        for (const stress::Check& check : outcome.checks()) {
            keys += check.passed ? QStringList() : QStringList{check.key.c_str()};
        }
        return keys;
    }

private Q_SLOTS:
    void theShippedOnesUseEveryKindOfStepAndSurviveSaving() {
        std::set<stress::Step::Kind> kinds;
        QCOMPARE(stress::shippedScenarios().size(), 8U);
        for (const std::string& key : stress::shippedScenarios()) {
            stress::Scenario scenario = must(stress::loadScenario(key));
            must(setField(scenario, "name", "\"Quoted\" \\ # 名"));
            QVERIFY(must(stress::parseScenario(formatScenario(scenario))) == scenario);
            std::ranges::transform(scenario.steps, std::inserter(kinds, kinds.end()),
                                   &stress::Step::kind);
        }
        QCOMPARE(kinds.size(), stress::stepKinds().size());
    }

    void aMistakeIsNamed() {
        VERIFY_FAILS(withStep("kind = \"meteor\""), "meteor");
        VERIFY_FAILS(withStep("kind = \"attack\"\nradios = 5"), "has no \"radios\"");
        VERIFY_FAILS(withStep("kind = \"attack\"\nat_s = -1"), "at_s must be a number from 0");
        VERIFY_FAILS(withStep("kind = \"attack\"\nat_s = nan"), "at_s");
        VERIFY_FAILS(withStep("kind = \"attack\"\nplace = \"91,0\""), "place");
        VERIFY_FAILS(withStep("kind = \"readers\"\nat_s = 3599\nfor_s = 60"), "at most 3600 s");
        VERIFY_FAILS(withStep("kind = attack"), "line 4");
        VERIFY_FAILS(stress::parseScenario("version = 2"), "version");
        VERIFY_FAILS(stress::loadScenario("no-such"), "two-strikes");
    }

    void savingReplacesOnlyAScenario() {
        const Scratch scratch;
        const stress::Scenario scenario = must(stress::loadScenario("flood"));
        must(saveScenario(scratch / "a.toml", scenario));
        must(saveScenario(scratch / "a.toml", scenario));
        must(replaceFile(scratch / "node.toml", "coordinator = \"a:1\"\n"));
        QVERIFY(!saveScenario(scratch / "node.toml", scenario));
        QCOMPARE(must(readFile(scratch / "node.toml", kibibyte)), "coordinator = \"a:1\"\n");
    }

    void aLiveSiteTakesOnlyBoundedHarmlessSteps() {
        const stress::Scenario part = must(harmlessPartOf(must(stress::loadScenario("rush-hour"))));
        QCOMPARE(part.steps.size(), 2U);
        QVERIFY(
            !std::ranges::contains(part.steps, stress::Step::Kind::Bitrate, &stress::Step::kind));
        VERIFY_FAILS(harmlessPartOf(must(stress::loadScenario("flood"))),
                     "only readers and test data");
        for (const char* lines :
             {"kind = \"readers\"\nreaders = 33", "kind = \"readers\"\nfor_s = 601",
              "kind = \"test-data\"\nmbit = 21", "kind = \"test-data\"\nnodes = 17"}) {
            VERIFY_FAILS(harmlessPartOf(must(withStep(lines))), "a live site takes at most");
        }
    }

    void eachLimitCanFailByItself() {
        const stress::Outcome good{.scenario = {.limits = {0, 1, 8, 30, 500, 50}},
                                   .samples = std::vector<stress::Sample>(6, {.load = 0.4}),
                                   .incidents = {{.noticeS = 8, .healS = 30}},
                                   .casualties = {{.lostS = 1}},
                                   .lostS = {{0, 0}},
                                   .readMs = std::vector<double>(19, 500),
                                   .failedReads = 1};
        QCOMPARE(failedIn(good), QStringList());
        const std::vector<std::pair<QString, std::function<void(stress::Outcome&)>>> changes{
            {"footage_lost_s", [](auto& bad) { bad.lostS[0] = 0.01; }},
            {"last_seconds_s", [](auto& bad) { bad.casualties[0].lostS = 1.01; }},
            {"notice_s", [](auto& bad) { bad.incidents[0].missed = true; }},
            {"heal_s", [](auto& bad) { bad.incidents[0].healS.reset(); }},
            {"read_ms", [](auto& bad) { bad.failedReads = 2; }},
            {"load_percent",
             [](auto& bad) { bad.samples.resize(9, {.readFailed = true, .load = 0.45}); }},
            {"load_percent", [](auto& bad) {
                 bad.samples.resize(9, {.pulse = {.unprotectedSeconds = 3}, .load = 0.45});
             }}};
        for (const auto& [key, change] : changes) {
            stress::Outcome bad = good;
            change(bad);
            QCOMPARE(failedIn(bad), QStringList{key});
            QVERIFY(!bad.passed());
        }
    }
};

const Registration<ScenarioTest> scenarioTest("scenario");

} // namespace centipede::test

#include "scenario_test.moc"
