// Who did what, as signed entries in the catalog, each holding the hash of the one before. Owned by
// the coordinator's strand.
#pragma once

#include "core/coordinator/catalog.hpp"
#include "core/crypto/certificate.hpp"
#include "core/net/strand.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

/// What the authority signs for an entry.
std::string auditMessage(const std::string& entry);

class AuditTrail {
public:
    static constexpr std::uint64_t entriesPerPage = 1000;
    /// For each person. Past this, what would need an entry is refused.
    static constexpr std::size_t mostEntriesAMinute = 3000;

    AuditTrail(Strand& strand, Catalog& catalog) : strand_(strand), catalog_(catalog) {}

    Status load(const SigningKey& authority);
    Status checkRoomFor(const std::string& who);
    /// Durable on return. With no name, it is the coordinator's own doing.
    Status add(const std::string& who, proto::AuditEntry::Action action, const std::string& text);
    /// A person's reads make one entry for as long as each is near those before.
    Status addRead(const std::string& who, const proto::Locate& read);

    [[nodiscard]] std::uint64_t length() const { return length_; }
    [[nodiscard]] const proto::SignedAuditEntry& last() const { return last_; }
    /// From that number to the end of its page.
    Status fill(std::uint64_t first, proto::Answer& answer);

private:
    struct Sitting {
        TimeRange covered;
        SteadyTime began;
    };

    Strand& strand_;
    Catalog& catalog_;
    std::optional<SigningKey> authority_;
    std::uint64_t length_ = 0;
    proto::SignedAuditEntry last_;
    /// By person, purpose and camera.
    std::map<std::tuple<std::string, int, std::string>, Sitting> sittings_;
    std::map<std::string, std::size_t> addedThisMinute_;
    SteadyTime minuteBegan_;
};

} // namespace centipede
