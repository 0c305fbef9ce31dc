// Handles and error reporting for OpenSSL. Only source files include this.
#pragma once

#include "core/base/c_handle.hpp"
#include "core/base/result.hpp"

#include <openssl/bio.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/x509.h>

#include <string_view>

namespace centipede {

using KeyHandle = CHandle<EVP_PKEY, EVP_PKEY_free>;
using X509Handle = CHandle<X509, X509_free>;
using BioHandle = CHandle<BIO, BIO_free>;

/// What has been written to a memory BIO.
inline std::string textOf(const BioHandle& output) {
    std::string text(BIO_ctrl_pending(output.get()), '\0');
    BIO_read(output.get(), text.data(), static_cast<int>(text.size()));
    return text;
}

/// Empties OpenSSL's error queue, which would otherwise confuse this thread's next TLS call.
inline std::unexpected<Error> opensslFailure(Fault fault, std::string_view what) {
    const char* reason = ERR_reason_error_string(ERR_peek_error());
    ERR_clear_error();
    return reason != nullptr ? fail(fault, "{} ({})", what, reason) : fail(fault, "{}", what);
}

} // namespace centipede
