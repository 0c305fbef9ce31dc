#include "core/live/wording.hpp"

#include "core/base/address.hpp"
#include "core/base/text.hpp"
#include "core/fleet/details.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/planning/schedule.hpp"

namespace centipede {

std::string_view stateOf(const proto::Overview::Node& node) {
    using Listed = proto::Overview::Node;
    if (node.standing() != Listed::ACTIVE) {
        return node.standing() == Listed::REVOKED   ? "revoked"
               : node.standing() == Listed::RETIRED ? "retired"
                                                    : "retiring";
    }
    if (node.relayed() != 0) {
        return "cut-off";
    }
    if (node.state() != Listed::ONLINE) {
        return node.state() == Listed::SILENT ? "silent" : "unheard";
    }
    if (node.record().facts().storage_only()) {
        return "storing";
    }
    return node.recording() ? "recording" : "idle";
}

std::string nameOf(proto::Rank rank) {
    return lowerAscii(proto::Rank_Name(rank));
}

Result<proto::Rank> parseRank(std::string_view name) {
    for (const proto::Rank rank : {proto::VIEWER, proto::OPERATOR, proto::ADMINISTRATOR}) {
        if (nameOf(rank) == name) {
            return rank;
        }
    }
    return fail(Fault::BadInput, "{} is not a role. Use viewer, operator or administrator",
                quote(name));
}

bool isReader(const proto::User& user) {
    return !user.reading().empty() && user.reading().rbegin()->to() == 0;
}

std::optional<double> safeRadiusOf(const proto::Overview& overview) {
    std::optional<double> least;
    for (const proto::Overview::Node& node : overview.nodes()) {
        if (node.code().n() > 0 && !node.has_safe_radius_m()) {
            return std::nullopt;
        }
        least = node.code().n() > 0
                    ? std::min(least.value_or(node.safe_radius_m()), node.safe_radius_m())
                    : least;
    }
    return least;
}

Result<GeoPoint> parsePosition(std::string_view text) {
    const std::size_t comma = std::min(text.find(','), text.size());
    const auto lat = parseNumber(trim(text.substr(0, comma)));
    const auto lon = parseNumber(trim(text.substr(std::min(comma + 1, text.size()))));
    if (!lat || !lon || !GeoPoint{*lat, *lon}.isValid()) {
        return fail(Fault::BadInput, "{} is not LAT,LON in degrees, such as 41.88,-87.63",
                    quote(text));
    }
    return GeoPoint{*lat, *lon};
}

std::vector<std::pair<std::string, std::string>> settingsOf(const proto::Overview& overview) {
    const proto::Charter& charter = overview.charter();
    const auto in = [](auto amount, double unit) {
        return fmt::format("{:g}", static_cast<double>(amount) / unit);
    };
    return {{"code", charter.has_code()   ? formatCode(fromMessage(charter.code()))
                     : charter.adaptive() ? "auto"
                                          : "usual"},
            {"keep-days", in(charter.policy().expire_after(), 86'400'000)},
            {"replace-minutes", in(charter.policy().replace_after(), 60'000)},
            {"scrub-days", in(charter.policy().scrub_every(), 86'400'000)},
            {"repair-mbit", in(charter.policy().repair_bits_per_second(), 1e6)},
            {"carry-hours", in(fromMessage(charter.policy()).carryFor / 1ms, 3'600'000)},
            {"webhook", withoutSecrets(overview.webhook())}};
}

Result<proto::Command> commandToProtect(const std::string& camera,
                                        const std::optional<std::string>& priority,
                                        const std::optional<std::string>& code) {
    proto::Command command;
    command.set_verb(proto::Command::PROTECT);
    command.set_subject(camera);
    Camera read;
    if (priority) {
        CENTIPEDE_CHECK(setDetail(read, Field::Priority, *priority));
        command.set_priority(std::to_underlying(read.priority));
    }
    if (code) {
        CENTIPEDE_CHECK(setDetail(read, Field::ErasureCode, *code == "site" ? "" : *code));
        toMessage(read.code.value_or(Code{}), *command.mutable_code());
    }
    return command;
}

Status editSetting(proto::Command& command, std::string_view name, std::string_view text) {
    command.set_verb(proto::Command::CONFIGURE);
    text = trim(text);
    if (name == "webhook") {
        command.set_webhook(std::string(text));
        return {};
    }
    if (name == "code") {
        PlanRequest request;
        CENTIPEDE_CHECK(setCode(request, text));
        toMessage(request.code.value_or(Code{}), *command.mutable_code());
        command.set_adaptive(request.adaptive);
        return {};
    }
    const double least = name == "keep-days" ? 0 : name == "scrub-days" ? 0.0001 : 0.02;
    const double most = name.ends_with("-days") ? 3650
                        : name == "carry-hours" ? toSeconds(longestBundleLife) / 3600
                                                : 100'000;
    const auto amount = parseNumber(text);
    if (!amount || *amount < least || *amount > most) {
        return fail(Fault::BadInput, "{} must be a number from {} to {}", name, least, most);
    }
    const auto milliseconds =
        static_cast<std::uint64_t>(std::ceil(*amount * (name.ends_with("-days") ? 86'400'000
                                                        : name == "carry-hours" ? 3'600'000
                                                                                : 60'000)));
    proto::Policy& policy = *command.mutable_policy();
    if (name == "keep-days") {
        policy.set_expire_after(milliseconds);
    } else if (name == "replace-minutes") {
        policy.set_replace_after(milliseconds);
    } else if (name == "carry-hours") {
        policy.set_carry_for(milliseconds);
    } else if (name == "scrub-days") {
        policy.set_scrub_every(milliseconds);
    } else {
        policy.set_repair_bits_per_second(*amount * 1e6);
    }
    return {};
}

} // namespace centipede
