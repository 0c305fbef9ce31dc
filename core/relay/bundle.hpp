// A message that other nodes can carry, and can neither read nor alter. docs/formats.md has the
// construction.
#pragma once

#include "core/base/ids.hpp"
#include "core/crypto/certificate.hpp"
#include "core/proto/relay.pb.h"
#include "core/relay/correspondent.hpp"

#include <map>

namespace centipede {

using BundleId = std::array<std::uint8_t, 16>;

/// Room for the largest shard.
inline constexpr std::size_t mostBundleBytes = 13 * mebibyte;
inline constexpr std::size_t mostReplyBytes = 96 * kibibyte;
inline constexpr std::size_t mostCopies = 4;

/// The key that opens what is sent to whoever has that signing key.
Result<ReadingKey> relayKeyOf(const SigningKey& key);

BundleId idOf(const proto::Label& label);

/// What a bundle's two ends share.
class BundleKey {
public:
    explicit BundleKey(const SecretKey& key) : key_(key) {}

    /// Sets the label's lock and wrapped key.
    static Result<std::pair<BundleKey, proto::Bundle>>
    seal(proto::Label& label, std::string payload, const SigningKey& source,
         const PublicKey& destination, Random& random);
    static Result<std::pair<BundleKey, std::string>>
    open(const proto::Label& label, std::string sealed, const ReadingKey& destination);

    /// An empty reply is left out, and so is one that is too long.
    [[nodiscard]] Result<proto::Receipt> receipt(const BundleId& id, std::string reply,
                                                 Random& random) const;
    /// Nothing if it has none, or a relay has changed it.
    [[nodiscard]] std::optional<std::string> replyIn(const proto::Receipt& receipt) const;

private:
    [[nodiscard]] Result<std::string> secret() const;

    SecretKey key_;
};

/// That the receipt's secret is the one behind the label's lock.
bool unlocks(const proto::Receipt& receipt, const BundleId& lock);

/// Decides whether a bundle is as a node of this site signed it. One thread.
class BundleChecker {
public:
    struct Checked {
        proto::Label label;
        Certificate source;
    };

    explicit BundleChecker(Certificate authority) : authority_(std::move(authority)) {}

    /// `from` is the node that handed it over. Revocation is for the caller to judge.
    Result<Checked> check(const proto::Bundle& bundle, const Certificate& from);

private:
    Certificate authority_;
    std::map<std::string, Certificate> sources_;
};

} // namespace centipede
