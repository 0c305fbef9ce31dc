// Decides whether a header was signed by one camera of this site. One thread.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/part/part.hpp"

#include <map>
#include <set>

namespace centipede {

class Verifier {
public:
    Verifier(CameraId camera, Certificate authority)
        : camera_(std::move(camera)), authority_(std::move(authority)) {}

    /// Trusts the key in it, if the site's authority issued it to this camera.
    void offerCertificate(std::string_view der);

    [[nodiscard]] bool knowsSigner(const SignedHeader& header) const {
        return signers_.contains(header->signer);
    }
    bool accepts(const SignedHeader& header);
    /// For a header that it accepts.
    [[nodiscard]] const Certificate& certificateOf(const SignedHeader& header) const {
        return signers_.at(header->signer);
    }

private:
    CameraId camera_;
    Certificate authority_;
    std::set<Hash> certificatesSeen_;
    std::map<PublicKey, Certificate> signers_;
    /// Every holder sends the same header, and checking a signature is slow.
    std::set<std::pair<Hash, Signature>> accepted_;
};

} // namespace centipede
