#include "core/coordinator/registrar.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/node/messages.hpp"

namespace centipede {
namespace {

std::string invitationKey(const std::string& secret) {
    return "invitation/" + toHex(sha256({asBytes("centipede invitation 1:"), asBytes(secret)}));
}

Status addCertificate(const Roster& roster, const Identity& identity, const PublicKey& key,
                      proto::Certificates& certificates) {
    const LiveSettings& live = *roster.settings.live;
    CENTIPEDE_TRY(const Certificate issued,
                  issueCertificate(live.authority, identity, key, *live.random,
                                   roster.strand.wallTime(), renewedCertificateLife));
    certificates.add_issued(toString(issued.toDer()));
    certificates.set_authority(toString(live.authority.certificate.toDer()));
    certificates.set_site_name(live.name);
    return {};
}

/// A key that is some member's already would let a stranger speak for them, or get them revoked.
Status checkUnused(const Roster& roster, const PublicKey& key) {
    const bool used =
        roster.isRevoked(key) || roster.isFounder(key) ||
        std::ranges::contains(roster.nodes, std::optional(key),
                              [](const Enrolled& node) { return node.record.key; }) ||
        std::ranges::contains(roster.charter.users(), toString(key), &proto::User::key);
    return used ? fail(Fault::Refused, "that key has been used in this site before") : Status();
}

Result<std::vector<PublicKey>> keysOf(const Certificate& applicant, const proto::Join& join,
                                      const proto::Invitation& invitation) {
    std::vector<PublicKey> keys{applicant.publicKey()};
    if (join.further_size() + 1 != std::max(invitation.cameras_size(), 1)) {
        return fail(Fault::Refused, "the invitation is for another number of streams");
    }
    for (const std::string& bytes : join.further()) {
        CENTIPEDE_TRY(const Certificate further, Certificate::fromDer(asBytes(bytes)));
        if (!further.isSelfSigned() || std::ranges::contains(keys, further.publicKey())) {
            return fail(Fault::Refused, "each stream needs a key of its own");
        }
        keys.push_back(further.publicKey());
    }
    return keys;
}

/// A device that takes an earlier one's name takes over its footage, and the old key is revoked.
Status enrolNode(Roster& roster, const proto::Invitation& invitation,
                 const std::vector<PublicKey>& keys, Catalog::Entries used) {
    proto::Charter charter = roster.charter;
    std::vector<CameraRecord> records;
    for (const std::string& id : invitation.cameras()) {
        const auto earlier = roster.find(id);
        CameraRecord& record =
            records.emplace_back(earlier ? roster.nodes[*earlier].record : CameraRecord());
        if (record.key && !roster.isRevoked(*record.key)) {
            charter.add_revoked_keys(toString(*record.key));
        }
        auto& retired = *charter.mutable_retired();
        retired.erase(std::remove(retired.begin(), retired.end(), id), retired.end());
        record.camera = {.id = CameraId(id),
                         .name = invitation.facts().name(),
                         .storageOnly = invitation.facts().storage_only() && !record.head};
        applyFacts(invitation.facts(), record.camera);
        if (records.size() > 1) {
            record.camera.host = records.front().camera.id;
            record.camera.name +=
                record.camera.name.empty() ? "" : fmt::format(" {}", records.size());
        }
        record.key = keys[records.size() - 1];
        record.address.reset();
        record.pinned = false;
    }
    for (std::size_t node = 0; node < roster.nodes.size(); ++node) {
        const CameraRecord& further = roster.nodes[node].record;
        if (further.camera.host.text() == invitation.name() && further.key &&
            !roster.isRevoked(node) &&
            !std::ranges::contains(charter.revoked_keys(), toString(*further.key))) {
            charter.add_revoked_keys(toString(*further.key));
        }
    }
    // The old keys are revoked before they are forgotten.
    const bool same = charter.SerializeAsString() == roster.charter.SerializeAsString();
    CENTIPEDE_CHECK(same ? Status() : roster.amend(std::move(charter)));
    for (CameraRecord& record : records) {
        roster.nodes[roster.add(std::move(record))].presence = {};
    }
    return roster.save(std::move(used));
}

Status enrolUser(Roster& roster, const proto::Invitation& invitation, const PublicKey& key,
                 const proto::Join& join, Catalog::Entries used) {
    // Cameras could seal nothing at all to a key that is no point on the curve.
    const auto readingKey = toArray<PublicKey>(join.reading_key());
    if (!readingKey || !wrapKey(SecretKey(), *readingKey, {})) {
        return fail(Fault::Refused, "the reading key is malformed");
    }
    if (std::ranges::contains(roster.charter.users(), invitation.name(), &proto::User::name) ||
        roster.charter.users_size() >= maxUsers) {
        return fail(Fault::Refused, "the site has a user {} already, or {} users",
                    quote(invitation.name()), maxUsers);
    }
    proto::Charter charter = roster.charter;
    proto::User& user = *charter.add_users();
    user.set_name(invitation.name());
    user.set_rank(invitation.rank());
    user.set_key(toString(key));
    user.set_reading_key(join.reading_key());
    if (invitation.reader()) {
        user.add_reading()->set_from(toMicros(roster.strand.wallTime()));
    }
    return roster.amend(std::move(charter), std::move(used));
}

} // namespace

Result<std::string> invite(Roster& roster, proto::Invitation invitation, Duration validFor) {
    std::array<std::uint8_t, 20> bytes{};
    roster.settings.live->random->fill(bytes);
    std::string secret = toString(bytes);
    invitation.set_expires(toMicros(roster.strand.wallTime() + validFor));
    CENTIPEDE_CHECK(roster.save({{invitationKey(secret), invitation.SerializeAsString()}}));
    return secret;
}

Result<proto::Certificates> admit(Roster& roster, const Certificate& applicant,
                                  const proto::Join& join) {
    const std::string entry = invitationKey(join.secret());
    CENTIPEDE_TRY(const std::string stored, readEntry(roster.catalog, entry));
    proto::Invitation invitation;
    if (stored.empty() || !invitation.ParseFromString(stored)) {
        return fail(Fault::Refused, "the site knows no such invitation. Ask for a new one");
    }
    CENTIPEDE_TRY(const std::vector<PublicKey> keys, keysOf(applicant, join, invitation));
    std::string allKeys;
    for (const PublicKey& key : keys) {
        allKeys += asText(key);
    }
    const bool again = invitation.used_by() == allKeys && !roster.isRevoked(keys.front());
    if (!invitation.used_by().empty() && !again) {
        return fail(Fault::Refused, "the invitation has been used. Ask for a new one");
    }
    if (const WallTime expires = fromMicros(invitation.expires());
        expires < roster.strand.wallTime()) {
        return fail(Fault::Refused, "the invitation expired at {}. Ask for a new one",
                    formatTime(expires));
    }
    if (!again) {
        for (const PublicKey& key : keys) {
            CENTIPEDE_CHECK(checkUnused(roster, key));
        }
        invitation.set_used_by(allKeys);
        const Catalog::Entries used{{entry, invitation.SerializeAsString()}};
        CENTIPEDE_CHECK(invitation.cameras().empty()
                            ? enrolUser(roster, invitation, keys.front(), join, used)
                            : enrolNode(roster, invitation, keys, used));
        log(LogLevel::Info, "{} has joined", quote(invitation.name()));
        CENTIPEDE_CHECK(roster.audit.add(
            {}, proto::AuditEntry::CHANGED,
            fmt::format("{} took up an invitation, and joined.", quote(invitation.name()))));
    }
    proto::Certificates certificates;
    for (int at = 0; const PublicKey& key : keys) {
        const Identity identity = invitation.cameras().empty()
                                      ? Identity{Role::Operator, invitation.name()}
                                      : Identity{Role::Node, invitation.cameras(at++)};
        CENTIPEDE_CHECK(addCertificate(roster, identity, key, certificates));
    }
    return certificates;
}

Result<proto::Certificates> renew(const Roster& roster, const Certificate& member) {
    proto::Certificates certificates;
    CENTIPEDE_CHECK(addCertificate(roster, member.identity(), member.publicKey(), certificates));
    return certificates;
}

Status checkStanding(const Roster& roster, const Certificate& member) {
    if (roster.isRevoked(member.publicKey())) {
        return fail(Fault::Refused, "this certificate is revoked");
    }
    if (member.expires() < roster.strand.wallTime()) {
        return fail(Fault::Refused, "this certificate expired at {}. Join the site again",
                    formatTime(member.expires()));
    }
    return {};
}

} // namespace centipede
