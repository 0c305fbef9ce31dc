#include "ui/plan/plan_edits.hpp"

#include "core/base/text.hpp"
#include "core/fleet/cell_text.hpp"
#include "core/fleet/details.hpp"
#include "core/planning/circles.hpp"
#include "core/planning/provision.hpp"
#include "ui/wording.hpp"

#include <set>

namespace centipede::ui {
namespace {

using Assumed = std::tuple<std::string_view, Field, std::optional<double> Assumptions::*,
                           std::optional<double> Camera::*>;

constexpr std::array assumedFigures{
    Assumed{"storage", Field::Storage, &Assumptions::storageBytes, &Camera::storageBytes},
    Assumed{"bitrate", Field::Bitrate, &Assumptions::bitsPerSecond, &Camera::bitsPerSecond},
    Assumed{"link-rate", Field::LinkRate, &Assumptions::linkBitsPerSecond,
            &Camera::linkBitsPerSecond}};

Status changeId(Fleet& fleet, std::size_t camera, std::string_view text) {
    const CameraId id{std::string(text)};
    const CameraId before = fleet[camera].id;
    CENTIPEDE_CHECK(checkCameraId(id));
    if (id != before && std::ranges::contains(fleet, id, &Camera::id)) {
        return fail(Fault::BadInput, "another camera has the id {}", quote(text));
    }
    fleet[camera].id = id;
    for (Camera& other : fleet) {
        std::ranges::replace(other.givenHolders, before, id);
    }
    return {};
}

template <class Number>
Status setNumber(std::optional<Number>& value, std::string_view text, double least, double most) {
    std::string digits(text);
    std::ranges::replace(digits, ',', '.');
    const std::optional<double> number = parseNumber(digits);
    // "1,000" may be one or a thousand.
    const bool ambiguous = text.size() > 4 && text[text.size() - 4] == ',';
    const bool fits = number && !ambiguous && *number >= least && *number <= most &&
                      (std::is_floating_point_v<Number> || *number == std::floor(*number));
    if (!fits && !text.empty()) {
        return fail(Fault::BadInput, "{} is not a {}number from {} to {:.0f}", quote(text),
                    std::is_floating_point_v<Number> ? "" : "whole ", least, most);
    }
    value = number.transform([](double read) { return static_cast<Number>(read); });
    return {};
}

template <class Number>
QString textOf(const std::optional<Number>& value) {
    return value ? toQString(fmt::format("{}", *value)) : QString();
}

} // namespace

Status editCamera(Fleet& fleet, std::size_t camera, std::string_view field, std::string_view text) {
    text = trim(text);
    if (field == "id") {
        return changeId(fleet, camera, text);
    }
    if (field == "name") {
        fleet[camera].name = printable(text);
        return {};
    }
    if (field == "position") {
        const auto pair = parsePair(fmt::format("({})", text));
        if (!pair || !GeoPoint{pair->north.value, pair->east.value}.isValid()) {
            return fail(Fault::BadInput,
                        "{} is not a latitude and a longitude, such as 41.88, -87.63", quote(text));
        }
        fleet[camera].position = {pair->north.value, pair->east.value};
        return {};
    }
    const auto* detail =
        std::ranges::find(detailFields, field, [](Field each) { return nameOf(each); });
    if (detail == detailFields.end()) {
        return fail(Fault::Internal, "a camera has no {}", quote(field));
    }
    if (*detail == Field::Stream && text.contains("***")) {
        return fail(Fault::BadInput, "type the password again in place of the asterisks");
    }
    return setDetail(fleet[camera], *detail, text);
}

Status editOption(SiteConfig& config, std::string_view option, std::string_view text) {
    text = trim(text);
    PlanRequest& request = config.plan;
    for (const auto& [name, field, assumed, stated] : assumedFigures) {
        if (Camera scratch; option == name) {
            CENTIPEDE_CHECK(setDetail(scratch, field, text));
            request.assumed.*assumed = scratch.*stated;
            return {};
        }
    }
    if (option == "name") {
        config.name = text.empty() ? config.name : printable(text);
    } else if (option == "strategy") {
        CENTIPEDE_TRY(request.strategy, parseStrategy(text));
    } else if (option == "code") {
        return setCode(request, text);
    } else if (option == "circles") {
        std::optional<std::size_t> count;
        CENTIPEDE_CHECK(setNumber(count, text, 0, maxAssumedCircles));
        return assumeCircles(config.fleet, count.value_or(0));
    } else if (option == "circle-links") {
        config.circleLinks.clear();
        return addCircleLinks(config, text);
    } else if (option == "days") {
        return setNumber(request.keepDays, text, 0.001, maxKeepDays);
    } else if (option == "max-delay") {
        return setNumber(request.maxDelayMs, text, 0.001, 1e7);
    } else if (option == "slots") {
        return setNumber(request.slots, text, 1, 1e6);
    } else if (option == "seed") {
        std::optional<std::uint64_t> seed;
        CENTIPEDE_CHECK(setNumber(seed, text, 0, 1e15));
        request.seed = seed.value_or(PlanRequest().seed);
    } else {
        return fail(Fault::Internal, "a plan has no option {}", quote(option));
    }
    return {};
}

QVariantMap describeOptions(const SiteConfig& config) {
    const PlanRequest& request = config.plan;
    std::set<std::string_view> circles;
    for (const Camera& camera : config.fleet) {
        circles.insert(camera.circle);
    }
    circles.erase("");
    QVariantMap options{{"name", toQString(config.name)},
                        {"strategy", toQString(nameOf(request.strategy))},
                        {"code", toQString(codeText(request))},
                        {"circles", circles.empty() ? QString() : QString::number(circles.size())},
                        {"circle-links", toQString(formatCircleLinks(config.circleLinks))},
                        {"days", textOf(request.keepDays)},
                        {"max-delay", textOf(request.maxDelayMs)},
                        {"slots", textOf(request.slots)},
                        {"seed", QString::number(request.seed)}};
    for (const auto& [name, field, assumed, stated] : assumedFigures) {
        Camera scratch;
        scratch.*stated = request.assumed.*assumed;
        options[toQString(name)] = toQString(detailText(scratch, field));
    }
    return options;
}

} // namespace centipede::ui
