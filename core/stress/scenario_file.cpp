#include "core/stress/scenario_file.hpp"

#include "core/base/text.hpp"
#include "core/stress/shipped.hpp"

#include <toml++/toml.hpp>

#include <ranges>
#include <sstream>

namespace centipede::stress {
namespace {

constexpr std::size_t maxScenarioBytes = 64 * kibibyte;
constexpr std::size_t longestScenarioLine = 2500;
constexpr int scenarioVersion = 1;

std::string assignment(std::string_view key, const std::string& text, bool alwaysText = false) {
    std::ostringstream line;
    line << key << " = ";
    if (!alwaysText && parseNumber(text)) {
        line << text;
    } else {
        line << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
    }
    return line.str() + '\n';
}

Status onLineOf(const toml::node& value, const Status& status) {
    return status ? status
                  : fail(Fault::BadInput, "line {}: {}", value.source().begin.line,
                         status.error().message);
}

template <class Target>
Status take(Target& target, std::string_view key, const toml::node& value) {
    if (!value.is_string() && !value.is_number()) {
        return onLineOf(value, fail(Fault::BadInput, "{} must be text or a number", quote(key)));
    }
    return onLineOf(value, setField(target, key,
                                    value.is_string() ? value.value_or(std::string())
                                                      : fmt::format("{}", value.value_or(-1.0))));
}

Result<Step> stepIn(const toml::table& table) {
    const std::string key = table["kind"].value_or(std::string());
    const auto kind = std::ranges::find(stepKinds(), key, &StepKind::key);
    if (kind == stepKinds().end()) {
        std::string keys;
        for (const StepKind& each : stepKinds()) {
            keys += fmt::format("{}{}", keys.empty() ? "" : ", ", each.key);
        }
        CENTIPEDE_CHECK(
            onLineOf(table, fail(Fault::BadInput, "a step's kind must be one of {}, and not {}",
                                 keys, quote(key))));
    }
    Step step = usualStep(static_cast<Step::Kind>(kind - stepKinds().begin()), 0);
    for (const auto& [name, value] : table) {
        CENTIPEDE_CHECK(name == "kind" ? Status() : take(step, name, value));
    }
    return step;
}

Status takeMember(Scenario& scenario, std::string_view key, const toml::node& value) {
    if (key == "version") {
        return onLineOf(
            value, value.value_or(0) == scenarioVersion
                       ? Status()
                       : fail(Fault::BadInput, "this program reads version {}", scenarioVersion));
    }
    if (key == "step" && value.is_array_of_tables()) {
        for (const toml::node& each : *value.as_array()) {
            CENTIPEDE_TRY(scenario.steps.emplace_back(), stepIn(*each.as_table()));
        }
        return {};
    }
    if (key == "limits" && value.is_table()) {
        for (const auto& [name, limit] : *value.as_table()) {
            CENTIPEDE_CHECK(take(scenario, name, limit));
        }
        return {};
    }
    return key == "step" ? onLineOf(value, fail(Fault::BadInput, "each step begins with [[step]]"))
                         : take(scenario, key, value);
}

} // namespace

std::string formatScenario(const Scenario& scenario) {
    std::string text = fmt::format("version = {}\n", scenarioVersion);
    for (const Field& field : settingFields()) {
        text += assignment(field.key, fieldText(scenario, field.key),
                           field.key == "name" || field.key == "description");
    }
    text += "\n[limits]\n";
    for (const Field& field : limitFields()) {
        const std::string limit = fieldText(scenario, field.key);
        text += limit.empty() ? "" : assignment(field.key, limit);
    }
    for (const Step& step : scenario.steps) {
        text += "\n[[step]]\n" + assignment("kind", std::string(kindOf(step).key));
        for (const Field& field : kindOf(step).fields) {
            text += assignment(field.key, fieldText(step, field.key));
        }
    }
    return text;
}

Result<Scenario> parseScenario(std::string_view text) {
    // The parser recurses on each dot of a key.
    if (std::ranges::any_of(split(text, "\n"), [](std::string_view line) {
            return line.size() > longestScenarioLine;
        })) {
        return fail(Fault::BadInput, "a line is over {} bytes", longestScenarioLine);
    }
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        return fail(Fault::BadInput, "it is UTF-16. Save it as UTF-8");
    }
    toml::table table;
    try {
        table = toml::parse(text);
    } catch (const toml::parse_error& error) {
        return fail(Fault::BadInput, "line {}: {}", error.source().begin.line,
                    printable(error.description()));
    }
    Scenario scenario;
    for (const auto& [key, value] : table) {
        CENTIPEDE_CHECK(takeMember(scenario, key, value));
    }
    CENTIPEDE_CHECK(checkScenario(scenario));
    return scenario;
}

Result<Scenario> loadScenario(const std::string& name) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(name, ignored)) {
        std::string keys;
        for (const auto& [key, text] : shippedTexts) {
            if (key == name) {
                return parseScenario(text);
            }
            keys += fmt::format("{}{}", keys.empty() ? "" : ", ", key);
        }
        return fail(Fault::BadInput, "{} is no file, and none of the shipped scenarios: {}",
                    quote(name), keys);
    }
    auto scenario = readFile(name, maxScenarioBytes).and_then(parseScenario);
    if (!scenario) {
        return fail(Fault::BadInput, "{} is not a usable scenario: {}", name,
                    scenario.error().message);
    }
    scenario->name =
        scenario->name.empty() ? printable(Path(name).stem().native(), 90) : scenario->name;
    return scenario;
}

Status saveScenario(const Path& file, const Scenario& scenario) {
    CENTIPEDE_CHECK(checkScenario(scenario));
    if (pathExists(file) && !loadScenario(file)) {
        return fail(Fault::BadInput, "{} exists and is not a scenario. Choose another name",
                    file.native());
    }
    return replacePublicFile(file, formatScenario(scenario));
}

std::vector<std::string> shippedScenarios() {
    const auto keys = std::views::keys(shippedTexts);
    return {keys.begin(), keys.end()};
}

} // namespace centipede::stress
