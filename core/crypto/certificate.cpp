#include "core/crypto/certificate.hpp"

#include "core/crypto/openssl.hpp"

#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <optional>

namespace centipede {
namespace {

constexpr std::array roles{Role::Authority, Role::Coordinator, Role::Node, Role::Operator,
                           Role::Applicant};
/// For other programs that read a certificate. A site itself heeds only the end.
constexpr std::chrono::days backdating{2};

// The name is the subject's UID, since a Common Name holds only 64 characters.
constexpr int roleField = NID_organizationalUnitName;
constexpr int nameField = NID_userId;

std::optional<std::string> subjectField(X509* certificate, int field) {
    const X509_NAME* subject = X509_get_subject_name(certificate);
    const int index = X509_NAME_get_index_by_NID(subject, field, -1);
    if (index < 0) {
        return std::nullopt;
    }
    const ASN1_STRING* value = X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, index));
    return toString(
        {ASN1_STRING_get0_data(value), static_cast<std::size_t>(ASN1_STRING_length(value))});
}

bool addSubjectField(X509* certificate, int field, std::string_view value) {
    return X509_NAME_add_entry_by_NID(X509_get_subject_name(certificate), field, MBSTRING_UTF8,
                                      asBytes(value).data(), static_cast<int>(value.size()), -1,
                                      0) == 1;
}

bool addExtension(X509* certificate, int kind, const char* value) {
    const CHandle<X509_EXTENSION, X509_EXTENSION_free> extension(
        X509V3_EXT_conf_nid(nullptr, nullptr, kind, value));
    return extension && X509_add_ext(certificate, extension.get(), -1) == 1;
}

bool addUsage(X509* certificate, Role role) {
    if (role == Role::Authority) {
        return addExtension(certificate, NID_basic_constraints, "critical,CA:TRUE,pathlen:0") &&
               addExtension(certificate, NID_key_usage, "critical,keyCertSign,cRLSign");
    }
    return addExtension(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
           addExtension(certificate, NID_key_usage, "critical,digitalSignature") &&
           addExtension(certificate, NID_ext_key_usage, "serverAuth,clientAuth");
}

bool setTime(ASN1_TIME* field, WallTime time) {
    return ASN1_TIME_set(field, time.time_since_epoch() / 1s) != nullptr;
}

Identity authorityIdentity(const PublicKey& key) {
    return {.role = Role::Authority, .name = toHex(ByteView(key).first(8))};
}

/// With no issuer, the certificate is self-signed.
Result<Certificate> makeCertificate(const SigningKey& signer, const X509* issuer,
                                    const Identity& identity, const PublicKey& key, Random& random,
                                    WallTime now, Duration lifetime = longCertificateLife,
                                    const std::string& hostName = {}) {
    X509Handle made(X509_new());
    X509* raw = made.get();
    const KeyHandle subjectKey(
        EVP_PKEY_new_raw_public_key(EVP_PKEY_ED25519, nullptr, key.data(), key.size()));
    const auto serialBytes = random.draw<std::array<std::uint8_t, 16>>();
    const CHandle<BIGNUM, BN_free> serial(
        BN_bin2bn(serialBytes.data(), serialBytes.size(), nullptr));
    const bool ok =
        made && subjectKey && serial && X509_set_version(raw, X509_VERSION_3) == 1 &&
        BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(raw)) != nullptr &&
        setTime(X509_getm_notBefore(raw), now - backdating) &&
        setTime(X509_getm_notAfter(raw), now + lifetime) &&
        addSubjectField(raw, roleField, nameOf(identity.role)) &&
        addSubjectField(raw, nameField, identity.name) &&
        X509_set_issuer_name(raw, X509_get_subject_name(issuer != nullptr ? issuer : raw)) == 1 &&
        X509_set_pubkey(raw, subjectKey.get()) == 1 && addUsage(raw, identity.role) &&
        (hostName.empty() || addExtension(raw, NID_subject_alt_name, hostName.c_str())) &&
        X509_sign(raw, signer.handle(), nullptr) > 0;
    if (!ok) {
        return opensslFailure(Fault::Internal, "could not make a certificate");
    }
    return Certificate::adopt(made.release());
}

} // namespace

std::string_view nameOf(Role role) {
    switch (role) {
    case Role::Authority:
        return "authority";
    case Role::Coordinator:
        return "coordinator";
    case Role::Node:
        return "node";
    case Role::Applicant:
        return "applicant";
    case Role::Operator:
        break;
    }
    return "operator";
}

Result<Certificate> Certificate::adopt(X509* certificate) {
    if (certificate == nullptr) {
        return opensslFailure(Fault::Corrupt, "not a certificate");
    }
    Certificate adopted;
    adopted.certificate_.reset(certificate, X509_free);
    const auto* role = std::ranges::find(roles, subjectField(certificate, roleField).value_or(""),
                                         [](Role each) { return nameOf(each); });
    const auto name = subjectField(certificate, nameField);
    const EVP_PKEY* key = X509_get0_pubkey(certificate);
    std::size_t size = adopted.key_.size();
    if (role == roles.end() || !name || key == nullptr || EVP_PKEY_is_a(key, "ED25519") != 1 ||
        EVP_PKEY_get_raw_public_key(key, adopted.key_.data(), &size) != 1) {
        return opensslFailure(Fault::Corrupt, "not a Centipede certificate");
    }
    adopted.identity_ = {.role = *role, .name = *name};
    if (std::tm end{}; ASN1_TIME_to_tm(X509_get0_notAfter(certificate), &end) == 1) {
        adopted.expires_ = fromMicros(std::int64_t{timegm(&end)} * 1'000'000);
    }
    return adopted;
}

Result<Certificate> Certificate::fromPem(std::string_view pem) {
    const BioHandle input(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
    return adopt(PEM_read_bio_X509(input.get(), nullptr, nullptr, nullptr));
}

Result<Certificate> Certificate::fromDer(ByteView der) {
    const std::uint8_t* cursor = der.data();
    return adopt(d2i_X509(nullptr, &cursor, static_cast<long>(der.size())));
}

Bytes Certificate::toDer() const {
    Bytes der(static_cast<std::size_t>(std::max(i2d_X509(handle(), nullptr), 0)));
    std::uint8_t* cursor = der.data();
    i2d_X509(handle(), &cursor);
    return der;
}

Result<std::string> Certificate::toPem() const {
    const BioHandle output(BIO_new(BIO_s_mem()));
    if (!output || PEM_write_bio_X509(output.get(), handle()) != 1) {
        return opensslFailure(Fault::Internal, "could not write a certificate");
    }
    return textOf(output);
}

bool Certificate::isIssuedBy(const Certificate& authority) const {
    const bool issued = X509_verify(handle(), X509_get0_pubkey(authority.handle())) == 1;
    ERR_clear_error();
    return issued;
}

bool Certificate::isSelfSigned() const {
    return X509_verify(handle(), X509_get0_pubkey(handle())) == 1;
}

Result<Credentials> makeAuthority(Random& random, WallTime now) {
    CENTIPEDE_TRY(const SigningKey key, SigningKey::generate(random));
    return remakeAuthority(key, random, now);
}

Result<Credentials> remakeAuthority(const SigningKey& key, Random& random, WallTime now) {
    CENTIPEDE_TRY(const Certificate certificate,
                  makeCertificate(key, nullptr, authorityIdentity(key.publicKey()), key.publicKey(),
                                  random, now));
    return Credentials{.key = key, .certificate = certificate, .authority = certificate};
}

Result<Credentials> makeApplicant(const SigningKey& key, const PublicKey& authority, Random& random,
                                  WallTime now) {
    CENTIPEDE_TRY(const Certificate own,
                  makeCertificate(key, nullptr, {Role::Applicant, "applicant"}, key.publicKey(),
                                  random, now));
    // A trust anchor is only a name and a key: no one checks its own signature.
    CENTIPEDE_TRY(
        const Certificate anchor,
        makeCertificate(key, nullptr, authorityIdentity(authority), authority, random, now));
    return Credentials{.key = key, .certificate = own, .authority = anchor};
}

Result<Certificate> issueCertificate(const Credentials& authority, const Identity& identity,
                                     const PublicKey& key, Random& random, WallTime now,
                                     Duration life) {
    return makeCertificate(authority.key, authority.certificate.handle(), identity, key, random,
                           now, life);
}

Result<Certificate> issueHostCertificate(const Credentials& authority, const Identity& identity,
                                         const PublicKey& key, const std::string& host,
                                         Random& random, WallTime now) {
    if (host.empty() || host.contains(',')) {
        return fail(Fault::BadInput, "a certificate is for one host");
    }
    const bool numeric =
        host.contains(':') || host.find_first_not_of("0123456789.") == std::string::npos;
    return makeCertificate(authority.key, authority.certificate.handle(), identity, key, random,
                           now, longCertificateLife, (numeric ? "IP:" : "DNS:") + host);
}

Result<Credentials> enrol(const Credentials& authority, const Identity& identity, Random& random,
                          WallTime now) {
    CENTIPEDE_TRY(const SigningKey key, SigningKey::generate(random));
    CENTIPEDE_TRY(const Certificate certificate,
                  issueCertificate(authority, identity, key.publicKey(), random, now));
    return Credentials{.key = key, .certificate = certificate, .authority = authority.certificate};
}

std::string fingerprintOf(const Certificate& authority) {
    const std::string digits = toHex(sha256({authority.publicKey()}));
    std::string text;
    for (std::size_t at = 0; at < fingerprintDigits; at += 4) {
        text += (at > 0 ? " " : "") + digits.substr(at, 4);
    }
    return text;
}

} // namespace centipede
