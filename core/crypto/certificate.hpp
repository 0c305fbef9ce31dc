// X.509 certificates from a site's own authority. Copies share one immutable certificate.
#pragma once

#include "core/base/time.hpp"
#include "core/crypto/keys.hpp"

#include <memory>
#include <string>

struct x509_st;

namespace centipede {

/// Every person is an `Operator` here, whatever their rank. An `Applicant` has only a certificate
/// that it signed itself, and only a coordinator listens to it.
enum class Role : std::uint8_t { Authority, Coordinator, Node, Operator, Applicant };

inline constexpr Duration longCertificateLife = std::chrono::years(20);
/// On a live site. A certificate is renewed when half of this is left.
inline constexpr Duration renewedCertificateLife = std::chrono::days(360);

std::string_view nameOf(Role role);

/// Who a certificate says its holder is. A node's name is its camera's id.
struct Identity {
    Role role = Role::Node;
    std::string name;

    bool operator==(const Identity&) const = default;
};

class Certificate {
public:
    static Result<Certificate> fromPem(std::string_view pem);
    static Result<Certificate> fromDer(ByteView der);
    /// Takes ownership.
    static Result<Certificate> adopt(x509_st* certificate);

    [[nodiscard]] const Identity& identity() const { return identity_; }
    [[nodiscard]] const PublicKey& publicKey() const { return key_; }
    [[nodiscard]] WallTime expires() const { return expires_; }
    [[nodiscard]] bool isDueForRenewal(WallTime now) const {
        return expires_ - now < renewedCertificateLife / 2;
    }
    [[nodiscard]] Bytes toDer() const;
    [[nodiscard]] Result<std::string> toPem() const;
    [[nodiscard]] x509_st* handle() const { return certificate_.get(); }

    /// Ignores dates: footage outlives the certificate under which it was signed.
    [[nodiscard]] bool isIssuedBy(const Certificate& authority) const;

    /// It shows that whoever made it has the key.
    [[nodiscard]] bool isSelfSigned() const;

private:
    Certificate() = default;

    std::shared_ptr<x509_st> certificate_;
    Identity identity_;
    PublicKey key_{};
    WallTime expires_;
};

inline constexpr std::size_t fingerprintDigits = 40;

/// The start of the SHA-256 of its public key, in groups of four digits.
std::string fingerprintOf(const Certificate& authority);

/// All that a member of a site needs to prove itself and to check the others.
struct Credentials {
    SigningKey key;
    Certificate certificate;
    Certificate authority;
};

/// A new site's authority. Its own `certificate` and `authority` are the same.
Result<Credentials> makeAuthority(Random& random, WallTime now);
/// The same site's authority again, from its key.
Result<Credentials> remakeAuthority(const SigningKey& key, Random& random, WallTime now);

/// For a key that is not yet enrolled, and trusts only the authority with that public key.
Result<Credentials> makeApplicant(const SigningKey& key, const PublicKey& authority, Random& random,
                                  WallTime now);

Result<Certificate> issueCertificate(const Credentials& authority, const Identity& identity,
                                     const PublicKey& key, Random& random, WallTime now,
                                     Duration life = longCertificateLife);

/// For a server whose clients check its name or numeric address.
Result<Certificate> issueHostCertificate(const Credentials& authority, const Identity& identity,
                                         const PublicKey& key, const std::string& host,
                                         Random& random, WallTime now);

/// A new key with its certificate.
Result<Credentials> enrol(const Credentials& authority, const Identity& identity, Random& random,
                          WallTime now);

} // namespace centipede
