export interface InstalledLibrary {
  name: string;
  debian: string;
  header: string;
  pkgConfig: string;
  defines?: string[];
}

/** Real libraries that the tests bind, from their Debian packages. */
export const LIBRARIES: InstalledLibrary[] = [
  { name: "zlib", debian: "zlib1g-dev", header: "zlib.h", pkgConfig: "zlib" },
  { name: "sqlite3", debian: "libsqlite3-dev", header: "sqlite3.h", pkgConfig: "sqlite3" },
  { name: "expat", debian: "libexpat1-dev", header: "expat.h", pkgConfig: "expat" },
  { name: "png", debian: "libpng-dev", header: "png.h", pkgConfig: "libpng" },
  { name: "lzma", debian: "liblzma-dev", header: "lzma.h", pkgConfig: "liblzma" },
  { name: "yaml", debian: "libyaml-dev", header: "yaml.h", pkgConfig: "yaml-0.1" },
  { name: "pq", debian: "libpq-dev", header: "libpq-fe.h", pkgConfig: "libpq" },
  { name: "xml2", debian: "libxml2-dev", header: "libxml/parser.h", pkgConfig: "libxml-2.0" },
  { name: "openssl", debian: "libssl-dev", header: "openssl/ssl.h", pkgConfig: "openssl" },
  { name: "gmp", debian: "libgmp-dev", header: "gmp.h", pkgConfig: "gmp" },
  { name: "curl", debian: "libcurl4-openssl-dev", header: "curl/curl.h", pkgConfig: "libcurl" },
  { name: "git2", debian: "libgit2-dev", header: "git2.h", pkgConfig: "libgit2" },
  { name: "archive", debian: "libarchive-dev", header: "archive.h", pkgConfig: "libarchive" },
  { name: "zstd", debian: "libzstd-dev", header: "zstd.h", pkgConfig: "libzstd" },
  { name: "cairo", debian: "libcairo2-dev", header: "cairo.h", pkgConfig: "cairo" },
  { name: "uv", debian: "libuv1-dev", header: "uv.h", pkgConfig: "libuv" },
  { name: "cjson", debian: "libcjson-dev", header: "cjson/cJSON.h", pkgConfig: "libcjson" },
  { name: "lmdb", debian: "liblmdb-dev", header: "lmdb.h", pkgConfig: "lmdb" },
  {
    name: "pcre2",
    debian: "libpcre2-dev",
    header: "pcre2.h",
    pkgConfig: "libpcre2-8",
    defines: ["PCRE2_CODE_UNIT_WIDTH=8"],
  },
  { name: "glib", debian: "libglib2.0-dev", header: "glib.h", pkgConfig: "glib-2.0" },
];

/** The options that bind one of them. */
export function optionsFor({ header, pkgConfig, defines }: InstalledLibrary) {
  return { headers: header, pkgConfig, defines };
}
