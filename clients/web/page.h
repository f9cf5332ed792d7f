/* The page that page/embed builds from the files beside it. */
#ifndef WEB_PAGE_H
#define WEB_PAGE_H

extern const unsigned char page_html[]; /* ends with a zero */

#endif
