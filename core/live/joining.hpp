// Invitations as one line of text, and taking one up. Keys are made where they will be used.
#pragma once

#include "core/base/files.hpp"
#include "core/crypto/certificate.hpp"
#include "core/net/transport.hpp"

#include <stop_token>

namespace centipede {

struct Token {
    Endpoint coordinator;
    /// Only a coordinator with a certificate from this authority is ever told the secret.
    PublicKey authority{};
    std::string secret;
    /// Unset for a user, and zero for a node that only stores.
    std::optional<std::size_t> streams;
    /// Where else the coordinator may be.
    std::vector<Endpoint> standbys;
};

std::string formatToken(const Token& token);
Result<Token> parseToken(std::string_view text);
/// What to run on the device, or on the user's computer.
std::string lineToRun(const Token& token);

struct Joined {
    /// One for each name.
    std::vector<Credentials> credentials;
    std::string siteName;
};

/// Saves credentials under each name in the folder. The keys are saved first and used again, so an
/// attempt that was cut short can be repeated with the same token.
Result<Joined> joinSite(const Token& token, const Path& keyFolder,
                        const std::vector<std::string>& names,
                        const std::optional<PublicKey>& readingKey, const std::stop_token& stop);

} // namespace centipede
