// The rules of every TLS connection in a site. Only this folder's source files include this.
#pragma once

#include "core/crypto/certificate.hpp"
#include <openssl/types.h>

struct ssl_ctx_st;
struct ssl_st;

namespace centipede {

/// TLS 1.3 only, with the site's certificates on both sides, and the wire's version in ALPN.
Status configureTls(ssl_ctx_st* context, const Credentials& credentials);

/// The peer's certificate, after a handshake that also agreed on the wire's version.
Result<Certificate> peerOf(const ssl_st* session);

Status replaceCertificate(SSL_CTX* context, const Certificate& certificate);

} // namespace centipede
