// Finds the secret that a file has had before, or gives it one for others to find, by the site's
// scheme of deduplication. It lasts for one put. docs/deduplication.md has the steps.
#pragma once

#include "core/base/progress.hpp"
#include "core/crypto/primitives.hpp"
#include "core/crypto/ristretto.hpp"
#include "core/drive/client.hpp"
#include "core/drive/local_files.hpp"

namespace centipede::drive {

/// The paper's h. It is the site's own, so no hash that is published anywhere gives it.
Result<Hash> dedupHashOf(const SourceFile& file, const PublicKey& authority,
                         const Progress& progress = {});

class KeyFinder {
public:
    KeyFinder(Client& client, const Hash& hash);

    /// The paper's "kid Gen". It fails if too few key nodes answer.
    Status nameClues();
    /// Its "Key Sharing". A new copy is sealed under the first, and there are others after a race.
    Result<std::vector<Scalar>> findSecrets();
    /// Whether an earlier put had left them.
    [[nodiscard]] bool wereKnown() const { return known_; }

private:
    /// A node that keeps one of the file's clues.
    struct Keeper {
        proto::Peer node;
        /// What an oblivious function has given for it.
        std::string tag;
    };

    using Members = std::vector<const proto::KeyRoll::Member*>;

    Status askCoordinator(const proto::DriveReply& reply);
    Status askCommittee(const proto::KeyRoll& roll);
    Status askRing(const proto::KeyRoll& roll);
    void keepAround(const proto::KeyRoll& roll, const WideHash& tag);
    [[nodiscard]] std::vector<std::size_t> ringFrom(const proto::KeyRoll& roll, ByteView seed);
    [[nodiscard]] proto::NodeRequest evaluation(std::uint64_t generation) const;
    [[nodiscard]] std::optional<Element> verified(const std::string& publicKey,
                                                  const proto::Evaluation& evaluation) const;
    [[nodiscard]] std::optional<Element> verified(const proto::KeyRoll::Member& member,
                                                  const Call& call) const;
    /// Each call is to the member in its place. The answers go by their nodes' ids.
    Status addVerified(const Members& members, const std::vector<Pending>& calls,
                       std::map<std::string, Element>& parts) const;
    [[nodiscard]] SecretKey secretOf(const Keeper& keeper, std::string_view purpose) const;
    [[nodiscard]] Scalar fileSecretFrom(const Scalar& shared) const;
    Result<Scalar> leaveClues(const std::vector<Pending>& reached);

    Client& client_;
    Hash hash_;
    std::uint32_t shortHash_;
    Scalar blinding_;
    Element blinded_;
    std::vector<Keeper> keepers_;
    /// The paper's n and t, for the clues.
    std::size_t keyNodes_ = 0;
    std::size_t threshold_ = 0;
    bool known_ = false;
};

} // namespace centipede::drive
