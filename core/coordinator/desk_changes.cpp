// The part of a Desk that changes a site's locks, members and settings.

#include "core/coordinator/desk.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/coordinator/registrar.hpp"
#include "core/live/wording.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

namespace centipede {
namespace {

using proto::Command;

constexpr std::size_t longestText = 200;
constexpr int maxTreatments = 10'000;
constexpr std::uint64_t longestInvitationSeconds = std::uint64_t{30} * 86'400;

Status checkText(std::string_view what, const std::string& text) {
    if (text.size() > longestText || hasControlCharacters(text) || findInvalidUtf8(text)) {
        return fail(Fault::BadInput, "{} must be plain text of up to {} bytes", what, longestText);
    }
    return {};
}

Result<GeoPoint> positionIn(const proto::CameraFacts& facts) {
    const GeoPoint position{facts.lat(), facts.lon()};
    if (!position.isValid() || position == GeoPoint{}) {
        return fail(Fault::BadInput, "a camera needs its position, as latitude and longitude");
    }
    return position;
}

Result<Duration> validityOf(const Command& command) {
    if (command.valid_seconds() > longestInvitationSeconds) {
        return fail(Fault::BadInput, "an invitation lasts at most 30 days");
    }
    return command.valid_seconds() == 0 ? 24h : std::chrono::seconds(command.valid_seconds());
}

/// A webhook's address may hold a secret, so it is not told.
std::string describeChanges(const Roster& roster, const proto::Charter& charter,
                            const std::string& webhook) {
    proto::Overview site;
    *site.mutable_charter() = roster.charter;
    const auto before = settingsOf(site);
    *site.mutable_charter() = charter;
    std::string text = webhook != roster.webhook ? "webhook" : "";
    for (const auto& setting : settingsOf(site)) {
        if (!std::ranges::contains(before, setting)) {
            text +=
                fmt::format("{}{} to {}", text.empty() ? "" : ", ", setting.first, setting.second);
        }
    }
    return text;
}

/// Says exactly what someone can open.
std::string describeReading(const proto::User& user) {
    std::string periods;
    for (const proto::User::Period& period : user.reading()) {
        periods += fmt::format(
            "{}from {} {}", periods.empty() ? "" : ", and ", formatTime(fromMicros(period.from())),
            period.to() == 0 ? "on" : "to " + formatTime(fromMicros(period.to())));
    }
    return periods.empty()
               ? "No footage is sealed to their key."
               : fmt::format("Their key opens footage recorded {}, and no other. A camera that is "
                             "out of touch changes over when it next reports.",
                             periods);
}

} // namespace

Result<std::size_t> Desk::nodeNamed(const std::string& id) const {
    const auto node = roster_.find(id);
    return node ? *node : findCamera(roster_.fleet(), CameraId(id));
}

Result<std::string> Desk::lock(const proto::Lock& wanted, const std::string& name) {
    CENTIPEDE_CHECK(checkText("the reason", wanted.reason()));
    const TimeRange time{fromMicros(wanted.from()), fromMicros(wanted.to())};
    if (time.from >= time.to || time.length() > std::chrono::days(31) || wanted.cameras().empty()) {
        return fail(
            Fault::BadInput,
            "a lock needs a camera, and a time range of up to 31 days that ends after it starts");
    }
    if (roster_.charter.locks_size() >= maxLocks) {
        return fail(Fault::Refused, "the site has {} locks already. Release some", maxLocks);
    }
    proto::Charter charter = roster_.charter;
    proto::Lock& added = *charter.add_locks() = wanted;
    added.clear_cameras();
    for (const std::string& id : std::set(wanted.cameras().begin(), wanted.cameras().end())) {
        CENTIPEDE_CHECK(nodeNamed(id));
        added.add_cameras(id);
    }
    added.set_id(charter.last_lock() + 1);
    added.set_by(name);
    charter.set_last_lock(added.id());
    std::string text =
        fmt::format("Lock {} keeps the footage of {} from {} to {}.{}", added.id(),
                    added.cameras_size() == 1
                        ? quote(added.cameras(0))
                        : countOf(static_cast<std::size_t>(added.cameras_size()), "camera"),
                    formatTime(time.from), formatTime(time.to),
                    added.reason().empty() ? "" : " Reason: " + added.reason());
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    // On an emulated site, it takes that for the guards to be posted.
    if (!roster_.healing && roster_.settings.plan && roster_.settings.plan->adaptive) {
        CENTIPEDE_CHECK(check());
    }
    return text;
}

Result<std::string> Desk::unlock(std::uint64_t id) {
    proto::Charter charter = roster_.charter;
    auto& locks = *charter.mutable_locks();
    const auto found = std::find_if(locks.begin(), locks.end(),
                                    [id](const proto::Lock& each) { return each.id() == id; });
    if (found == locks.end()) {
        return fail(Fault::BadInput, "there is no lock {}", id);
    }
    locks.erase(found);
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    return fmt::format("Lock {} is released. Its footage now expires like any other.", id);
}

Result<std::string> Desk::check() {
    roster_.healing = true;
    roster_.checked = roster_.strand.wallTime();
    roster_.drive.set_mending(true);
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        roster_.nodes[node].presence.away = !roster_.isOnline(node);
    }
    CENTIPEDE_CHECK(roster_.place({}, roster_.epoch + 1));
    scheduler_.giveUpWaiting();
    return "Every holder is checking its shards, and those that are away are being replaced.";
}

Result<std::string> Desk::inviteNode(const Command& command, proto::Answer& answer) {
    CENTIPEDE_CHECK(checkText("the name", command.facts().name()));
    CENTIPEDE_CHECK(positionIn(command.facts()));
    CENTIPEDE_TRY(const Duration validFor, validityOf(command));
    if (command.streams() > maxStreams ||
        roster_.nodes.size() + command.streams() >= maxFleetSize) {
        return fail(Fault::BadInput,
                    "a node records at most {} streams, and a site has at most {} cameras",
                    maxStreams, formatCount(maxFleetSize));
    }
    proto::Invitation invitation;
    invitation.set_name(command.subject());
    *invitation.mutable_facts() = command.facts();
    invitation.mutable_facts()->set_storage_only(command.streams() == 0);
    bool replaces = false;
    for (std::uint32_t stream = 1; stream <= std::max(command.streams(), 1U); ++stream) {
        const std::string id =
            stream == 1 ? command.subject() : fmt::format("{}-{}", command.subject(), stream);
        CENTIPEDE_CHECK(checkCameraId(CameraId(id)));
        const auto earlier = roster_.find(id);
        if (earlier && roster_.isOnline(*earlier) && !roster_.isRetired(*earlier)) {
            return fail(Fault::BadInput, "{} is running. Choose another id, or retire it first",
                        quote(id));
        }
        if (command.streams() > 0 &&
            (std::ranges::contains(roster_.charter.archiving().archives(), id) ||
             std::ranges::contains(roster_.charter.carriers(), id))) {
            return fail(Fault::BadInput, "{} is the id of an archive or a carrier. Choose another",
                        quote(id));
        }
        replaces = replaces || earlier;
        invitation.add_cameras(id);
    }
    CENTIPEDE_TRY(*answer.mutable_secret(), invite(roster_, std::move(invitation), validFor));
    return fmt::format(
        "The invitation for {} works once, within {}.{}", quote(command.subject()),
        formatSpan(toSeconds(validFor)),
        replaces
            ? " The device takes the place of the earlier one with that id, which is then revoked."
            : "");
}

Result<std::string> Desk::move(const Command& command) {
    CENTIPEDE_TRY(const std::size_t moved, nodeNamed(command.subject()));
    CENTIPEDE_TRY(const GeoPoint position, positionIn(command.facts()));
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        CameraRecord& record = roster_.nodes[node].record;
        if (node == moved || record.camera.host.text() == command.subject()) {
            record.camera.position = position;
            record.pinned = true;
            roster_.noteChanged(node);
            roster_.reassignAround(node);
        }
    }
    CENTIPEDE_CHECK(roster_.save());
    return fmt::format("{} is moved to {}, {}. What it says of its own position no longer counts.",
                       quote(command.subject()), position.lat, position.lon);
}

Result<std::string> Desk::protect(const Command& command) {
    CENTIPEDE_TRY(const std::size_t node, nodeNamed(command.subject()));
    const Code code = fromMessage(command.code());
    if (command.priority() > std::to_underlying(Priority::Critical) ||
        (code != Code{} && !code.isValid())) {
        return fail(Fault::BadInput, "there is no such priority or code");
    }
    proto::Treatment treatment;
    treatment.set_camera(command.subject());
    toTreatment(roster_.nodes[node].record.camera, treatment);
    treatment.set_priority(command.has_priority() ? command.priority() : treatment.priority());
    if (command.has_code()) {
        *treatment.mutable_code() = command.code();
    }
    proto::Charter charter = roster_.charter;
    auto& all = *charter.mutable_treatments();
    const auto same = std::find_if(all.begin(), all.end(), [&](const proto::Treatment& each) {
        return each.camera() == command.subject();
    });
    if (same == all.end() && all.size() >= maxTreatments) {
        return fail(Fault::Refused, "at most {} cameras have a priority or a code of their own",
                    formatCount(maxTreatments));
    }
    (same == all.end() ? *all.Add() : *same) = treatment;
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    if (!roster_.healing) {
        CENTIPEDE_CHECK(check());
    }
    const Camera& camera = roster_.nodes[node].record.camera;
    const bool adaptive = roster_.charter.adaptive() || roster_.settings.plan->adaptive;
    return fmt::format(
        "{} is {}. {}", quote(command.subject()), nameOf(camera.priority),
        camera.code
            ? fmt::format("It records with a code of its own, {}.", formatCode(*camera.code))
        : adaptive ? "Its code follows from that, and its stored footage gains shards to match."
                   : "That changes its protection only where the site's code is auto.");
}

Result<std::string> Desk::remove(const Command& command) {
    CENTIPEDE_TRY(const std::size_t named, nodeNamed(command.subject()));
    const bool revoking = command.verb() == Command::REVOKE;
    // Whoever has the device has the keys of all its streams.
    const CameraId& host = roster_.nodes[named].record.camera.host;
    const CameraId device = revoking && !host.text().empty() && !roster_.isRevoked(named)
                                ? host
                                : roster_.nodes[named].id();
    proto::Charter charter = roster_.charter;
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        const CameraRecord& record = roster_.nodes[node].record;
        if (record.camera.id != device && record.camera.host != device) {
            continue;
        }
        if (revoking && record.key && !roster_.isRevoked(node)) {
            charter.add_revoked_keys(toString(*record.key));
        } else if (!roster_.isRetired(node)) {
            charter.add_retired(record.camera.id.text());
        }
    }
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    return fmt::format(
        "{} {} Its footage stays, and can still be read and verified.", quote(device.text()),
        revoking ? "is revoked, and the shards that it held are being rebuilt elsewhere."
                 : "is retiring. Leave it running until it shows as retired, when its shards are "
                   "all elsewhere.");
}

Result<std::string> Desk::inviteUser(const Command& command, proto::Answer& answer) {
    CENTIPEDE_TRY(const Duration validFor, validityOf(command));
    if (!checkCameraId(CameraId(command.subject())) || !proto::Rank_IsValid(command.rank())) {
        return fail(Fault::BadInput,
                    "a user needs a name of plain text, of up to {} bytes, and a role",
                    CameraId::maxBytes);
    }
    if (command.subject() == nameOf(Role::Operator) ||
        std::ranges::contains(roster_.charter.users(), command.subject(), &proto::User::name)) {
        return fail(Fault::BadInput, "the site has a user {} already", quote(command.subject()));
    }
    proto::Invitation invitation;
    invitation.set_name(command.subject());
    invitation.set_rank(command.rank());
    invitation.set_reader(command.reader());
    CENTIPEDE_TRY(*answer.mutable_secret(), invite(roster_, std::move(invitation), validFor));
    return fmt::format("The invitation for {} works once, within {}. {}", quote(command.subject()),
                       formatSpan(toSeconds(validFor)),
                       command.reader()
                           ? "They can open footage recorded after they join, and none from before."
                           : "They can open no footage.");
}

Result<std::string> Desk::changeUser(const Command& command) {
    proto::Charter charter = roster_.charter;
    auto& users = *charter.mutable_users();
    const auto user = std::find_if(users.begin(), users.end(), [&](const proto::User& each) {
        return each.name() == command.subject();
    });
    if (user == users.end() || !proto::Rank_IsValid(command.rank())) {
        return fail(Fault::BadInput, "the site has no user {}", quote(command.subject()));
    }
    const std::int64_t now = toMicros(roster_.strand.wallTime());
    const bool reads = !user->reading().empty() && user->reading().rbegin()->to() == 0;
    const bool removing = command.verb() == Command::REMOVE_USER;
    if (command.verb() == Command::SET_RANK) {
        user->set_rank(command.rank());
    } else if (reads && (removing || !command.reader())) {
        user->mutable_reading()->rbegin()->set_to(now);
    } else if (!reads && !removing && command.reader()) {
        user->add_reading()->set_from(now);
    }
    std::string text = fmt::format(
        "{} is {}. {}", quote(user->name()),
        removing ? "removed, and the nodes now refuse them"
                 : "now " + lowerAscii(proto::Rank_Name(user->rank()))
                                .insert(0, user->rank() == proto::VIEWER ? "a " : "an "),
        describeReading(*user));
    if (removing) {
        charter.add_revoked_keys(user->key());
        users.erase(user);
    }
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    return text;
}

Result<std::string> Desk::configure(const Command& command) {
    proto::Charter charter = roster_.charter;
    if (command.has_policy()) {
        toMessage(fromMessage(command.policy()), *charter.mutable_policy());
    }
    if (command.has_code()) {
        charter.set_adaptive(command.adaptive() && command.code().n() == 0);
    }
    if (const Code code = fromMessage(command.code()); code.isValid()) {
        *charter.mutable_code() = command.code();
    } else if (command.has_code() && code == Code{}) {
        charter.clear_code();
    } else if (command.has_code()) {
        return fail(Fault::BadInput, "the code {},{} is impossible", code.n, code.k);
    }
    const std::string& webhook = command.has_webhook() ? command.webhook() : roster_.webhook;
    const bool isWeb = webhook.starts_with("http://") || webhook.starts_with("https://");
    if (!webhook.empty() && (!isWeb || webhook.size() > 2000 || webhook.contains(' ') ||
                             hasControlCharacters(webhook))) {
        return fail(Fault::BadInput,
                    "a webhook is an http:// or https:// address of up to 2,000 bytes");
    }
    const std::string changes = describeChanges(roster_, charter, webhook);
    CENTIPEDE_CHECK(roster_.amend(std::move(charter), {{"site/webhook", webhook}}));
    roster_.webhook = webhook;
    return changes.empty() ? "The settings are as they were."
                           : "The settings are changed: " + changes + '.';
}

} // namespace centipede
