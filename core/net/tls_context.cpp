#include "core/net/tls_context.hpp"

#include "core/crypto/openssl.hpp"

#include <openssl/ssl.h>

namespace centipede {
namespace {

/// In ALPN's form: a length, then the name.
constexpr std::string_view protocols = "\x0b"
                                       "centipede/1";

int chooseProtocol(SSL* /*session*/, const unsigned char** chosen, unsigned char* length,
                   const unsigned char* offered, unsigned int offeredLength, void* /*unused*/) {
    unsigned char* common = nullptr;
    const int result = SSL_select_next_proto(&common, length, asBytes(protocols).data(),
                                             protocols.size(), offered, offeredLength);
    *chosen = common;
    return result == OPENSSL_NPN_NEGOTIATED ? SSL_TLSEXT_ERR_OK : SSL_TLSEXT_ERR_ALERT_FATAL;
}

/// Lets in a certificate that vouches only for itself, if all that it claims is to be an applicant.
int admitApplicants(int verified, X509_STORE_CTX* check) {
    X509* shown = X509_STORE_CTX_get0_cert(check);
    if (verified == 1 || X509_up_ref(shown) != 1) {
        return verified;
    }
    const auto certificate = Certificate::adopt(shown);
    return certificate && certificate->identity().role == Role::Applicant ? 1 : 0;
}

} // namespace

Status replaceCertificate(SSL_CTX* context, const Certificate& certificate) {
    if (SSL_CTX_use_certificate(context, certificate.handle()) != 1) {
        return opensslFailure(Fault::Internal, "could not use the renewed certificate");
    }
    return {};
}

Status configureTls(SSL_CTX* context, const Credentials& credentials) {
    SSL_CTX_set_verify(
        context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT,
        credentials.certificate.identity().role == Role::Coordinator ? admitApplicants : nullptr);
    // A camera that boots in 1970 must still connect. Servers judge expiry by the site's time.
    X509_VERIFY_PARAM_set_flags(SSL_CTX_get0_param(context), X509_V_FLAG_NO_CHECK_TIME);
    SSL_CTX_set_verify_depth(context, 0);
    SSL_CTX_set_alpn_select_cb(context, chooseProtocol, nullptr);
    // Every connection proves itself afresh. The peer has the authority's certificate already.
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_mode(context, SSL_MODE_NO_AUTO_CHAIN);
    const bool ok =
        SSL_CTX_set_min_proto_version(context, TLS1_3_VERSION) == 1 &&
        SSL_CTX_set_num_tickets(context, 0) == 1 &&
        SSL_CTX_set_alpn_protos(context, asBytes(protocols).data(), protocols.size()) == 0 &&
        SSL_CTX_use_certificate(context, credentials.certificate.handle()) == 1 &&
        SSL_CTX_use_PrivateKey(context, credentials.key.handle()) == 1 &&
        X509_STORE_add_cert(SSL_CTX_get_cert_store(context), credentials.authority.handle()) == 1;
    if (!ok) {
        return opensslFailure(Fault::Internal, "could not set up TLS");
    }
    return {};
}

Result<Certificate> peerOf(const SSL* session) {
    const unsigned char* protocol = nullptr;
    unsigned int length = 0;
    SSL_get0_alpn_selected(session, &protocol, &length);
    if (asText({protocol, length}) != protocols.substr(1)) {
        return fail(Fault::Refused, "the peer does not speak {}", protocols.substr(1));
    }
    return Certificate::adopt(SSL_get1_peer_certificate(session));
}

} // namespace centipede
