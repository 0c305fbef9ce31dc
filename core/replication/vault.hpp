// An ensemble's secrets, which every coordinator derives from the site's authority. Replicas get
// none of them, and so can neither read nor forge what they keep. Any thread.
#pragma once

#include "core/crypto/certificate.hpp"

namespace centipede {

class Vault {
public:
    static Result<Vault> derive(const SigningKey& siteAuthority, std::string_view ensemble);

    /// Replicas trust it alone, so a camera's own certificate opens none of them.
    [[nodiscard]] Result<Credentials> authority(Random& random, WallTime now) const;

    /// The value opens only under the same key.
    [[nodiscard]] Result<std::string> seal(const std::string& key, std::string_view value) const;
    [[nodiscard]] Result<std::string> open(const std::string& key, std::string_view sealed) const;

private:
    Vault() = default;

    SecretKey authoritySeed_;
    SecretKey sealing_;
};

} // namespace centipede
