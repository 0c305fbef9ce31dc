#include "core/live/joining.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/registrar.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/client.hpp"

namespace centipede {
namespace {

constexpr std::string_view tokenStart = "cp1_";
constexpr std::size_t checkBytes = 3;

/// Tells a token that was cut short or mistyped from one that the site does not know.
std::string checkOf(std::string_view bytes) {
    return toString(ByteView(sha256({asBytes(bytes)})).first(checkBytes));
}

Result<SigningKey> keptOrNewKey(const Path& file) {
    if (pathExists(file)) {
        return readFile(file, 16 * kibibyte).and_then(SigningKey::fromPem);
    }
    CENTIPEDE_TRY(SigningKey key, SigningKey::generate(secureRandom()));
    CENTIPEDE_TRY(const std::string pem, key.toPem());
    CENTIPEDE_CHECK(replaceFile(file, pem));
    return key;
}

} // namespace

std::string formatToken(const Token& token) {
    proto::Token message;
    toMessage(token.coordinator, *message.mutable_coordinator());
    message.set_authority_key(toString(token.authority));
    message.set_secret(token.secret);
    if (token.streams) {
        message.set_streams(static_cast<std::uint32_t>(*token.streams));
    }
    for (const Endpoint& standby : token.standbys) {
        toMessage(standby, *message.add_standbys());
    }
    const std::string bytes = message.SerializeAsString();
    return std::string(tokenStart) + toBase64(checkOf(bytes) + bytes);
}

Result<Token> parseToken(std::string_view text) {
    text = trim(text);
    const std::string bytes = text.starts_with(tokenStart) && text.size() < 4000
                                  ? fromBase64(text.substr(tokenStart.size())).value_or("")
                                  : "";
    proto::Token message;
    const bool whole = bytes.size() > checkBytes &&
                       bytes.starts_with(checkOf(bytes.substr(checkBytes))) &&
                       message.ParseFromString(bytes.substr(checkBytes));
    const auto coordinator = fromMessage(message.coordinator());
    const auto authority = toArray<PublicKey>(message.authority_key());
    if (!whole || !coordinator || !authority || message.streams() > maxStreams) {
        return fail(Fault::BadInput,
                    "that is not a whole invitation. Copy all of it, from {} to its end",
                    tokenStart);
    }
    std::vector<Endpoint> standbys;
    for (const proto::Address& each : message.standbys()) {
        if (const auto address = fromMessage(each); address && standbys.size() < mostCoordinators) {
            standbys.push_back(*address);
        }
    }
    return Token{.coordinator = *coordinator,
                 .authority = *authority,
                 .secret = message.secret(),
                 .streams = message.has_streams() ? std::optional<std::size_t>(message.streams())
                                                  : std::nullopt,
                 .standbys = std::move(standbys)};
}

std::string lineToRun(const Token& token) {
    return (token.streams ? "centipede-node join " : "centipede site join --site my-site ") +
           formatToken(token);
}

Result<Joined> joinSite(const Token& token, const Path& keyFolder,
                        const std::vector<std::string>& names,
                        const std::optional<PublicKey>& readingKey, const std::stop_token& stop) {
    CENTIPEDE_CHECK(makeFolders(keyFolder));
    Joined joined;
    proto::Frame frame;
    frame.mutable_join()->set_secret(token.secret);
    frame.mutable_join()->set_reading_key(readingKey ? toString(*readingKey) : "");
    for (const std::string& name : names) {
        CENTIPEDE_TRY(const SigningKey key, keptOrNewKey(keyFolder / (name + ".key")));
        CENTIPEDE_TRY(Credentials applicant,
                      makeApplicant(key, token.authority, secureRandom(), systemTime()));
        if (!joined.credentials.empty()) {
            frame.mutable_join()->add_further(toString(applicant.certificate.toDer()));
        }
        joined.credentials.push_back(std::move(applicant));
    }
    CENTIPEDE_TRY(const auto client,
                  SiteClient::make(joined.credentials.front(), token.coordinator, token.standbys));
    CENTIPEDE_TRY(const proto::Frame reply, client->exchange(frame, stop));
    const proto::Certificates& given = reply.certificates();
    CENTIPEDE_TRY(const Certificate authority, Certificate::fromDer(asBytes(given.authority())));
    if (authority.publicKey() != token.authority ||
        std::cmp_not_equal(given.issued_size(), names.size())) {
        return fail(Fault::Corrupt, "the coordinator's answer does not match the invitation");
    }
    for (std::size_t at = 0; at < names.size(); ++at) {
        Credentials& own = joined.credentials[at];
        own.authority = authority;
        CENTIPEDE_TRY(own.certificate,
                      Certificate::fromDer(asBytes(given.issued(static_cast<int>(at)))));
        CENTIPEDE_CHECK(saveCredentials(keyFolder, names[at], own));
    }
    joined.siteName = printable(given.site_name());
    return joined;
}

} // namespace centipede
