// Prints the number that an XPath expression gives under pugixml: count EXPRESSION FILE
#include <cstdio>
#include <pugixml.hpp>

int main(int argc, char** argv) {
    pugi::xml_document document;
    if (argc != 3 || !document.load_file(argv[2])) {
        std::fputs("give an expression and a well-formed file\n", stderr);
        return 2;
    }
    std::printf("%.0f\n", pugi::xpath_query(argv[1]).evaluate_number(document));
}
