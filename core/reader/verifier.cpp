#include "core/reader/verifier.hpp"

namespace centipede {
namespace {

constexpr std::size_t maxRemembered = 4096;

} // namespace

void Verifier::offerCertificate(std::string_view der) {
    if (certificatesSeen_.size() >= maxRemembered) {
        certificatesSeen_.clear();
    }
    if (!certificatesSeen_.insert(sha256({asBytes(der)})).second) {
        return;
    }
    const auto certificate = Certificate::fromDer(asBytes(der));
    if (certificate &&
        certificate->identity() == Identity{.role = Role::Node, .name = camera_.text()} &&
        certificate->isIssuedBy(authority_)) {
        signers_.emplace(certificate->publicKey(), *certificate);
    }
}

bool Verifier::accepts(const SignedHeader& header) {
    const std::pair key(header.hash(), header.signature());
    if (accepted_.contains(key)) {
        return true;
    }
    if (header->camera != camera_ || !knowsSigner(header) || !header.isAuthentic()) {
        return false;
    }
    if (accepted_.size() >= maxRemembered) {
        accepted_.clear();
    }
    accepted_.insert(key);
    return true;
}

} // namespace centipede
